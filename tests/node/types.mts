// What the npm package's types must accept and refuse. It is checked, not run.

import { analyse, leadField, openRecording, runScenario } from 'dipolab';

const recording = await openRecording([{ name: 'x-ave.fif', bytes: new Uint8Array() }]);
const found = await analyse(recording, { baseline_ms: [-200, 0], method: { kind: 'lcmv', reg: 0.1 } });
export const peak: [number, number, number] | undefined = found.peaks[0]?.position_mm;
await analyse(
  recording,
  { method: { kind: 'dipole' }, sss: {}, space: { kind: 'ball', step_mm: 10 } },
  { channels: 'eeg', bads: ['Cz'] },
);
export const gain: Float64Array = (await leadField(recording, { head: { kind: 'fitted_sphere' } })).gain;

await analyse(
  recording,
  { space: { step_mm: 10 }, head: { kind: 'sphere' } },
  { epochs: { event: '1' }, without: ['ica'] },
);
export const steps: string[] = (await analyse(recording, {}, { as_is: true })).plan.map(({ action }) => action);

const untyped: object = {};
await runScenario({ version: 1, simulation: untyped, analysis: untyped });

// @ts-expect-error: there is no such method
await analyse(recording, { method: { kind: 'lmcv' } });
// @ts-expect-error: MUSIC has no regularisation
await analyse(recording, { method: { kind: 'music', reg: 0.1 } });
// @ts-expect-error: a span has two ends
await analyse(recording, { window_ms: [0] });
// @ts-expect-error: there is no such array
await leadField('ctf');
// @ts-expect-error: there is no such step
await analyse(recording, {}, { without: ['filter'] });
