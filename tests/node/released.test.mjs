// Every command and npm function gives what it gave when it was released. DIPOLAB is the program to run.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { runScenario, runStudy } from '../../npm/index.mjs';
import { differences, digest, digestTable, recordIn } from './record.mjs';

const fixtures = fileURLToPath(new URL('../fixtures', import.meta.url));
const recordings = process.env.DIPOLAB_RECORDINGS ?? join(fixtures, '../../../shared/recordings');
const assertAsReleased = recordIn('released-commands.json');

const METHODS = `lcmv eigenspace music mne minimum-norm weighted wiener similarity dspm sloreta eloreta loreta contrast
  max-contrast ica`.split(/\s+/);
const TONE = 'small-ave.fif.gz --condition Tone --cov small-cov.fif.gz --baseline -100,0';
const FLASH = 'visual.edf --event Flash --epoch -300,400 --band 1,30 --noise-window -300,0 --baseline -300,0';
const VISUAL = 'REAL/audvis-ave.fif.gz --cov REAL/audvis-cov.fif.gz --baseline -200,0';

/** OUT is a new folder, and REAL that of the real recordings. */
const COMMANDS = [
  ...['coherent', 'eigenspace', 'deep-sss', 'wiener', 'eeg-contrast'].map((id) => `study ${id} --seed 2 --out OUT`),
  'study coherent',
  'run scenario-v1.json --out OUT',
  'run scenario-v1-eeg.json --out OUT',
  'sweep scenario-v1.json --setting analysis.method.reg --values 0.01,1 --seeds 2',
  'sweep scenario-v1.json --setting simulation.sources[0].amplitude_nam --from 5 --to 50 --steps 3 --seeds 1',
  ...['kriss152', 'magnes37', 'eeg1020', 'coils.csv', 'small-ave.fif.gz'].map(
    (sensors) => `forward --sensors ${sensors} --dipoles dipoles.csv`,
  ),
  'forward --sensors electrodes.tsv --dipoles dipoles.csv --origin 0,0,0 --shells 100',
  'forward --sensors eeg1010 --dipoles dipoles.csv --shells 80,85,92 --conductivities 0.3,0.01,0.3',
  ...['fitted', 'overlapping', 'bem'].flatMap((head) =>
    ['ctf151', 'eeg1020'].map((name) => `forward --sensors ${name} --head ${head} --dipoles dipoles-template.csv`),
  ),
  ...['small-ave.fif.gz', 'small-epo.fif.gz', 'ramp-short_raw.fif', 'visual.csv'].map((file) => `info ${file}`),
  ...['visual.edf', 'visual.bdf', 'visual_raw.fif.gz'].map((file) => `info ${file} --events`),
  ...METHODS.map((method) => `scan ${TONE} --method ${method} --window 1,200 --grid 12 --map OUT/map.csv`),
  ...['lcmv', 'dipole', 'dspm', 'music'].map((method) => `scan ${TONE} --method ${method} --time 100 --grid 12`),
  `scan ${TONE} --method eigenspace --dimension 2 --reg 0.2 --grid 12 --radius 60 --map OUT/map.nii`,
  `scan ${TONE} --method music --dimension 1 --reg 0.2 --levels 2 --map OUT/map.stc`,
  `scan ${TONE} --method contrast --window 50,150 --control -100,-20 --reg 0.01 --grid 12 --map OUT/map.nii.gz`,
  `scan ${TONE} --method lcmv --sss 5,2 --grid 12 --origin 0,5,40`,
  ...['dipole --time 100', 'sloreta', 'dspm', 'ica --dimension 2'].map(
    (method) => `scan ${FLASH} --method ${method} --grid 12`,
  ),
  'scan small-epo.fif.gz --method mne --grid 12',
  'scan visual_raw.fif.gz --method lcmv --window 1000,6000 --noise-window 0,4000 --grid 12 --bads Fp1',
  'scan visual.bdf --method lcmv --electrodes electrodes.elc --baseline 0,9000 --grid 12',
  'scan visual.csv --method eloreta --head fitted --space cortex --map OUT/map.stc',
  'scan visual.csv --method lcmv --head overlapping --space brain --grid 15',
  `fit ${TONE} --time 100`,
  `fit ${FLASH} --time 100`,
  'sss small-ave.fif.gz --origin 0,0,40 --orders 5,2 --out OUT/inner.csv',
  'sss small-ave.fif.gz --origin 0,0,0 --frame device --orders 5,2 --out OUT/inner.fif',
  ...['csv', 'fif'].flatMap((ending) =>
    ['small-epo.fif.gz', 'visual.bdf', FLASH].map((data) => `export ${data} --out OUT/data.${ending}`),
  ),
  `scan ${VISUAL} --method lcmv --grid 10`,
  `scan ${VISUAL} --method sloreta --channels eeg --time 90 --fit-origin --grid 10`,
  `fit ${VISUAL} --time 90 --bem REAL/audvis-bem.fif --trans REAL/audvis-trans.fif --head overlapping`,
  'fit REAL/somatosensory-ctf_raw.fif --baseline 0,40 --time 104',
  'scan REAL/empty-room-maxfilter_raw.fif --method lcmv --grid 20 --baseline 0,1000',
  'scan small-ave.fif.gz --method dipole',
  'scan small-ave.fif.gz --method contrast',
  'scan small-ave.fif.gz --method lcmv --reg -1',
  'scan small-ave.fif.gz --method mne --levels 2',
  'scan small-cov.fif.gz --method lcmv',
  'info missing.fif',
];

/** These were made from the covariance of the trials' average, which `--average-first` now asks for. */
const OF_THE_AVERAGE = [
  ...['lcmv', 'music', 'contrast --window 50,150'].map((method) => `scan ${FLASH} --method ${method} --grid 12`),
  'scan small-epo.fif.gz --method lcmv --grid 12',
];

function describeFile(path) {
  const stored = readFileSync(path);
  if (path.endsWith('.csv')) return digestTable(String(stored));
  if (path.endsWith('.svg')) return /^<svg/.test(String(stored));
  if (path.endsWith('.fif')) return statSync(path).size;
  const bytes = path.endsWith('.gz') ? gunzipSync(stored) : stored;
  const read = (at) => (path.endsWith('.stc') ? bytes.readFloatBE(4 * at) : bytes.readFloatLE(4 * at));
  const words = Array.from({ length: bytes.length / 4 }, (_, at) => read(at));
  return digest(path.endsWith('.stc') ? words : words.slice(88));
}

function outcomeOf(command) {
  const out = mkdtempSync(join(tmpdir(), 'dipolab-released-'));
  const words = command.split(' ').map((word) => word.replace(/^OUT/, out).replace(/^REAL/, recordings));
  const { status, stdout, stderr } = spawnSync(process.env.DIPOLAB, words, { cwd: fixtures, encoding: 'utf8' });
  const files = Object.fromEntries(readdirSync(out).map((name) => [name, describeFile(join(out, name))]));
  rmSync(out, { recursive: true });
  const printed = stdout.startsWith('{') ? JSON.parse(stdout) : stdout && digestTable(stdout);
  // The weaker peaks of a map can trade places on the last digit.
  if (printed.peaks) printed.peaks = printed.peaks.slice(0, 3);
  const said = stderr.replaceAll(out, 'OUT').split('\n').filter(Boolean);
  return { status, printed, said: Object.fromEntries(said.map((line) => [line, true])), files };
}

for (const command of COMMANDS) {
  const skip = command.includes('REAL') && !existsSync(recordings);
  test(`dipolab ${command}`, { skip }, () => assertAsReleased(command, outcomeOf(command)));
}

for (const command of OF_THE_AVERAGE)
  test(`dipolab ${command}`, () => assertAsReleased(command, outcomeOf(`${command} --average-first`)));

test('the npm functions', async () => {
  for (const id of ['coherent', 'eigenspace', 'deep-sss']) assertAsReleased(`runStudy ${id}`, await runStudy(id));
  for (const name of ['scenario-v1.json', 'scenario-v1-eeg.json'])
    assertAsReleased(`runScenario ${name}`, await runScenario(readFileSync(join(fixtures, name), 'utf8')));
  assertAsReleased('runScenario, all defaults', await runScenario({ version: 1 }));
  for (const kind of ['lcmv', 'dipole', 'music', 'minimum_norm', 'ica']) {
    const scenario = { version: 1, simulation: { sensors: 'magnes37', trials: 4 }, analysis: { method: { kind } } };
    assertAsReleased(`runScenario, ${kind}`, await runScenario(scenario));
  }
  assertAsReleased('runStudy, unknown', await runStudy('none').catch((error) => error.message));
});

test('the comparison allows additions, and nothing else', () => {
  const old = { metrics: { error_mm: 5 }, peaks: [1, 2], said: 'It misses by 5 mm.', notes: ['Old.'] };
  assert.deepEqual(differences(old, { ...old, notes: ['New.', 'Old.'], metrics: { error_mm: 5.0001, more: 1 } }), []);
  for (const change of [
    { metrics: {} },
    { metrics: { error_mm: 5.01 } },
    { peaks: [1] },
    { notes: ['New.'] },
    { said: 'It misses by 6 mm.' },
  ])
    assert.equal(differences(old, { ...old, ...change }).length, 1);
});
