// Python, for comparing with MNE and for linting those scripts. Building needs none.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { announce, attempt, cache, isWindows, root, run, which } from './shell.mjs';

export const pythonScripts = join(root, 'scripts', 'python');
export const PYTHON_REMEDY = 'Install Python 3.11 or newer, with its venv module.';

/** The interpreter of an environment with scripts/python/NAME.txt installed; undefined without Python. @param {string} name */
export function pythonWith(name) {
  const folder = join(cache, `python-${name}`);
  const python = join(folder, isWindows ? 'Scripts/python.exe' : 'bin/python');
  const [list, stamp] = [join(pythonScripts, `${name}.txt`), join(folder, 'installed.txt')];
  const wanted = readFileSync(list, 'utf8');
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python;
  const system = which('python3', 'python');
  if (!system || !attempt(system, ['-m', 'venv', folder])) return undefined;
  announce(`Installing ${wanted.trim().split(/\s+/).join(', ')}`);
  run(python, ['-m', 'pip', 'install', '--quiet', '-r', list]);
  writeFileSync(stamp, wanted);
  return python;
}
