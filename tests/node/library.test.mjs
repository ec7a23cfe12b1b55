// The npm package on recordings, against the command line. DIPOLAB is the program to run.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { analyse, exampleRecording, leadField, openRecording, runScenario } from 'dipolab';

const root = fileURLToPath(new URL('../..', import.meta.url));
const fixture = (name) => join(root, 'tests/fixtures', name);
const audvis = join(process.env.DIPOLAB_RECORDINGS ?? join(root, '../shared/recordings'), 'audvis-ave.fif.gz');

const printed = (program, ...words) => execFileSync(program, words, { encoding: 'utf8', stdio: 'pipe' });
const dipolab = (...words) => printed(process.env.DIPOLAB, ...words);
const rustExample = (name, ...words) => printed(join(dirname(process.env.DIPOLAB), 'examples', name), ...words);
const nodeExample = (name, ...words) => printed(process.execPath, join(root, 'examples', name), ...words);
const rowsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
/** Where `found` lacks a part of `expected`, or has another. Numbers agree as far as f32 lead fields let them. */
function differences(expected, found, path = '') {
  if (expected !== null && typeof expected === 'object')
    return [
      ...(expected.length === found?.length ? [] : [`${path}: another length`]),
      ...Object.entries(expected).flatMap(([key, part]) => differences(part, found?.[key], `${path}/${key}`)),
    ];
  const isClose = typeof expected === 'number' && Math.abs(found - expected) <= 1e-3 * Math.abs(expected);
  return isClose || expected === found ? [] : [`${path}: ${found}, not ${expected}`];
}
const open = (...paths) => openRecording(paths.map((name) => ({ name, bytes: readFileSync(name) })));

test('a real recording gives the map of `dipolab scan`, in both languages', { skip: !existsSync(audvis) }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'dipolab-library-'));
  const { peaks } = JSON.parse(dipolab('scan', audvis, '--method', 'lcmv', '--map', join(folder, 'map.csv')));
  const map = rowsOf(readFileSync(join(folder, 'map.csv'), 'utf8'));
  rmSync(folder, { recursive: true });

  const { values, positions_mm } = await analyse(await open(audvis), { method: { kind: 'lcmv' } });
  // The map of a moment passes through zero, where only the peak gives a scale.
  const raised = ([x, y, z, value]) => [x, y, z, value + peaks[0].value / 100];
  const ours = positions_mm.map((position, at) => raised([...position, values[at]]));
  assert.deepEqual(differences(map.map(raised), ours), []);
  const expected = peaks.map(({ position_mm, value }) => [...position_mm, value]);
  assert.deepEqual(differences(expected, rowsOf(nodeExample('map.mjs', audvis))), []);
  assert.deepEqual(rowsOf(rustExample('map', audvis)), expected);
});

test('trials are cut and mapped as on the command line', async () => {
  const recording = await open(fixture('visual.edf'));
  assert.deepEqual([recording.content, recording.channels.eeg], ['continuous', 21]);
  assert.ok(recording.events_ms.Flash.length > 5);
  const data = { epochs: { event: 'Flash', span_ms: [-200, 500] }, band_hz: [1, 30] };
  const found = await analyse(recording, { method: { kind: 'dipole' }, time_ms: 100 }, data);
  const words = '--event Flash --band 1,30 --method dipole --time 100'.split(' ');
  const expected = JSON.parse(dipolab('scan', fixture('visual.edf'), ...words));
  assert.deepEqual(
    differences({ ...expected, peaks: expected.peaks.slice(0, 1) }, { ...found, peaks: found.peaks.slice(0, 1) }),
    [],
  );
});

test('a lead field is that of `dipolab forward`', async () => {
  const dipoles = fixture('dipoles.csv');
  const [x, y, z, ...moment] = rowsOf(readFileSync(dipoles, 'utf8'))[0];
  const space = { kind: 'box', step_mm: 5, min_mm: [x, y, z], max_mm: [x, y, z] };
  const recording = fixture('small-ave.fif.gz');
  for (const [sensors, name] of [
    ['eeg1020', 'eeg1020'],
    [await open(recording), recording],
  ]) {
    const { gain, channels, directions } = await leadField(sensors, { space });
    const ours = channels.map((_, row) =>
      moment.reduce((sum, nam, axis) => sum + 1e-9 * nam * gain[axis * channels.length + row], 0),
    );
    const expected = rowsOf(dipolab('forward', '--sensors', name, '--dipoles', dipoles)).map((row) => row[1]);
    assert.deepEqual([directions, ...differences(expected, ours)], [3]);
  }
  const cortex = await leadField('eeg1020', {
    head: { kind: 'fitted_sphere' },
    space: { kind: 'cortex', fine: false },
  });
  assert.deepEqual([cortex.directions, cortex.normals.length, cortex.gain.length], [1, 5124, 21 * 5124]);
});

test('the two examples of an own inverse agree, and weighting by depth helps', () => {
  const scores = nodeExample('own-inverse.mjs');
  assert.equal(scores, rustExample('own_inverse'));
  const [plain, weighted] = scores.match(/[\d.]+(?= mm)/g).map(Number);
  assert.ok(weighted < plain / 2, scores);
});

test('bad input is refused with its cause', async () => {
  const recording = await open(fixture('small-ave.fif.gz'));
  await assert.rejects(openRecording('x.fif'), /not a list/);
  await assert.rejects(openRecording([{ name: 'x.fif', bytes: 'text' }]), /no bytes/);
  await assert.rejects(openRecording([{ name: 'x.fif', bytes: new ArrayBuffer(0) }]), /x\.fif: The file is empty/);
  await assert.rejects(analyse({ ...recording }), /not a recording/);
  await assert.rejects(analyse(recording, { time_ms: Number.NaN }), /time_ms/);
  await assert.rejects(analyse(recording, { method: { kind: 'lcmv', reg: -1 } }), { field: 'reg' });
  await assert.rejects(analyse(recording, {}, { condition: 'None' }), /Choose one of "Reversed", "Tone"/);
  await assert.rejects(leadField('ctf'), /ctf151/);
  await assert.rejects(leadField('ctf275', { space: { kind: 'ball', step_mm: 2, radius_mm: 80 } }), /coarser grid/);
});

test('a lead field has the head that an analysis has', { skip: !existsSync(audvis) }, async () => {
  const companions = ['audvis-bem.fif', 'audvis-trans.fif'].map((name) => join(dirname(audvis), name));
  const recording = await open(audvis, ...companions);
  const space = { kind: 'ball', step_mm: 20, radius_mm: 40 };
  const { scenario } = await analyse(recording, { space }, { as_is: true });
  assert.equal(scenario.analysis.head.kind, 'boundary_elements');
  const { gain } = await leadField(recording, { space });
  assert.deepEqual(gain, (await leadField(recording, { space, head: scenario.analysis.head })).gain);

  const { notes } = await analyse(recording, { space, head: { kind: 'sphere', origin_mm: [0, 0, 40] } });
  assert.match(notes.join(' '), /surfaces are open/);
});

test('a time is mapped as a moment, and noted where it cannot be', async () => {
  const recording = await open(fixture('visual.csv'));
  const mapped = (kind) => analyse(recording, { time_ms: 125, space: { step_mm: 20 }, method: { kind } });
  assert.deepEqual((await mapped('minimum_norm')).axis, { times_ms: [[125, 125]] });
  assert.match((await mapped('music')).notes.join(' '), /time_ms.* is not used/);
});

test('a method’s name from the command line leads to its settings', async () => {
  const recording = await open(fixture('visual.csv'));
  const refusal = await analyse(recording, { method: { kind: 'dspm' } }).catch((error) => error);
  const method = JSON.parse(refusal.message.match(/\{.*\}/)[0]);
  const { peaks } = JSON.parse(dipolab('scan', fixture('visual.csv'), '--method', 'dspm'));
  assert.deepEqual(differences(peaks, (await analyse(recording, { method })).peaks), []);
});

test('the example and a simulation answer `explore`', async () => {
  const recording = await openRecording([await exampleRecording()]);
  const data = { bads: ['FC6'], epochs: { event: 'right', span_ms: [-200, 500] } };
  const method = { kind: 'dics', frequencies_hz: [16, 24], control_ms: [-200, 0] };
  const explore = { kind: 'rhythms', place: { kind: 'peak', number: 1 }, frequencies_hz: [12, 30] };
  const { peaks, tables, notes } = await analyse(recording, { window_ms: [200, 450], method, explore }, data);
  assert.equal(peaks[0].region, 'precentral-lh');
  assert.match(notes.join(), /simulated/);
  const [window] = tables.spectrum.values;
  assert.ok(Math.abs(tables.spectrum.columns.frequencies_hz[window.indexOf(Math.max(...window))] - 20) <= 1);

  const { findings } = await runScenario({ version: 1, analysis: { explore: { kind: 'dipoles', count: 1 } } });
  assert.ok(Math.hypot(...findings.dipoles[0].position_mm.map((value, axis) => value - [-45, 10, 35][axis])) < 5);
});
