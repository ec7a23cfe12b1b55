// Rewrites the committed files that are derived from something else.
//   npm run generate              TypeScript types and the scenario's schema, from the Rust types
//   npm run generate -- assets    assets/, from the pinned Python packages
//   npm run generate -- fixtures  tests/fixtures/, from MNE-Python

import { join } from 'node:path';
import { PYTHON_REMEDY, pythonScripts, pythonWith } from './lib/python.mjs';
import { run, stop } from './lib/shell.mjs';

const what = process.argv[2];
if (what === undefined) {
  run('cargo', ['test', '--lib', 'generated'], { DIPOLAB_GENERATE: '1' });
} else if (what === 'assets' || what === 'fixtures') {
  run(pythonWith('reference') ?? stop(PYTHON_REMEDY), [join(pythonScripts, `make_${what}.py`)]);
} else {
  stop(`There is nothing called "${what}" to generate. Use "assets", "fixtures" or no word.`);
}
