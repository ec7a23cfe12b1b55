// Dipolab beside MNE-Python, on the same data in the same run. `npm run bench -- --json` prints JSON.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandLine } from './bench/command-line.mjs';
import { frames } from './bench/frames.mjs';
import { interaction } from './bench/interaction.mjs';
import { jobs } from './bench/jobs.mjs';
import { memory } from './bench/memory.mjs';
import { studies } from './bench/studies.mjs';
import { launchChromium } from './lib/browsers.mjs';
import { PYTHON_REMEDY, pythonScripts, pythonWith } from './lib/python.mjs';
import { serve } from './lib/server.mjs';
import { announce, output, root, stop } from './lib/shell.mjs';
import { buildSite } from './lib/site.mjs';

buildSite();
const folder = mkdtempSync(join(tmpdir(), 'dipolab-bench-'));
announce('MNE-Python');
const python = pythonWith('reference') ?? stop(PYTHON_REMEDY);
const mne = JSON.parse(output(python, [join(pythonScripts, 'bench_mne.py'), folder]) ?? stop('MNE-Python failed.'));

announce('The command line');
const native = commandLine(folder);

announce('Chromium');
const [server, browser] = await Promise.all([serve(join(root, 'www'), 0), launchChromium()]);
const chromium = {
  ...(await jobs(browser, server.url, folder)),
  ...(await interaction(browser, `${server.url}dist/`)),
  ...(await frames(browser, `${server.url}dist/`)),
  ...(await studies(browser, `${server.url}dist/`)),
  ...(await memory(browser)),
};
await browser.close();
server.close();
rmSync(folder, { recursive: true });

/** @param {string} job */
const timesAsFast = (job) => mne[job] / Number(native[job]);
const results = {
  machine: { processor: cpus()[0]?.model, cores: cpus().length },
  mne,
  command_line: native,
  chromium,
  times_as_fast_as_mne: {
    whole_head_chromium: mne.whole_head_ms / chromium.whole_head_ms,
    whole_head_command_line: timesAsFast('whole_head_ms'),
    sss: timesAsFast('sss_ms'),
    eloreta: timesAsFast('eloreta_ms'),
    dics: timesAsFast('dics_ms'),
    fits: timesAsFast('fits_ms'),
  },
};
const rounded = JSON.stringify(
  results,
  (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value),
  2,
);
if (process.argv.includes('--json')) console.log(rounded);
else {
  for (const [group, figures] of Object.entries(JSON.parse(rounded))) {
    console.log(`\n${group}`);
    for (const [name, value] of Object.entries(figures)) console.log(`  ${name.padEnd(32)}${JSON.stringify(value)}`);
  }
}
if (!(chromium.map_difference < 0.01 && Number(native.map_difference) < 0.01 && Number(native.dics_difference) < 0.02))
  stop('The maps do not agree with MNE-Python’s.');
