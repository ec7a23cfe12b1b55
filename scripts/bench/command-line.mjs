// Whole commands, from the start of the process to its end, on the files that MNE-Python wrote.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mapDifference } from '../lib/maps.mjs';
import { targetFolder } from '../lib/rust.mjs';
import { executable, output, run, stop } from '../lib/shell.mjs';
import { median } from './measure.mjs';

/** The median time of running all of `commands`. @param {number} repeats @param {string[][]} commands */
function timed(repeats, commands) {
  const program = join(targetFolder, 'release', executable('dipolab'));
  const once = () => {
    const start = performance.now();
    for (const args of commands) output(program, args) ?? stop(`Failed: dipolab ${args.join(' ')}`);
    return performance.now() - start;
  };
  return median(Array.from({ length: repeats }, once));
}

/** @param {string} folder */
export function commandLine(folder) {
  run('cargo', ['build', '--release', '--locked']);
  const [evoked, map] = [join(folder, 'bench-ave.fif'), join(folder, 'native-map.csv')];
  const origin = ['--origin', '0,0,40'];
  const rhythm = join(folder, 'native-dics.csv');
  return {
    whole_head_ms: timed(5, [['scan', evoked, '--method', 'lcmv', ...origin, '--map', map]]),
    map_difference: mapDifference(readFileSync(map), readFileSync(join(folder, 'mne-map.csv'))),
    sss_ms: timed(3, [['sss', join(folder, 'bench_raw.fif'), ...origin, '--out', join(folder, 'native_raw.fif')]]),
    eloreta_ms: timed(3, [['scan', evoked, '--method', 'eloreta', '--space', 'cortex', '--origin', '0,0,40']]),
    dics_ms: timed(5, [['scan', join(folder, 'bench-epo.fif'), '--method', 'dics', ...origin, '--map', rhythm]]),
    dics_difference: mapDifference(readFileSync(rhythm), readFileSync(join(folder, 'mne-dics.csv'))),
    fits_ms: timed(3, [['fit', evoked, '--times', '0,990,10', ...origin]]),
  };
}
