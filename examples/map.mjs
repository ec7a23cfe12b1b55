// Maps a recording with a beamformer, and prints its peaks: `node examples/map.mjs x-ave.fif x-cov.fif`.

import { readFileSync } from 'node:fs';
import { analyse, openRecording } from 'dipolab';

const recording = await openRecording(process.argv.slice(2).map((name) => ({ name, bytes: readFileSync(name) })));
const { peaks, notes } = await analyse(recording, { method: { kind: 'lcmv' } });
for (const note of notes) console.error(note);
console.log('x_mm,y_mm,z_mm,value');
for (const { position_mm, value } of peaks) console.log([...position_mm, value].join());
