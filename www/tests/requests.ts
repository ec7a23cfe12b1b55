// Random requests, each as every front says it.

import type { Page } from '@playwright/test';
import { METHODS } from '../src/lab/tables.ts';
import { choose, fixture, settled, type, unfold } from './support.ts';

/** One thing that a user says: as flags, as keys for the libraries, and on the page. */
interface Wish {
  flags: string[];
  data?: object;
  analysis?: object;
  without?: string;
  onPage: (page: Page) => Promise<unknown>;
}

/** The recording first; each of its companions with its flag. */
const SUBJECTS = [
  { file: 'visual_raw.fif.gz', with: { '--sensors': 'electrodes.elc' }, bad: 'Fp1', isContinuous: true },
  { file: 'small-ave.fif.gz', with: { '--cov': 'small-cov.fif.gz' }, bad: 'MEG 0113', condition: 'Tone' },
  { file: 'small-epo.fif.gz', with: { '--sensors': 'electrodes.tsv' }, bad: 'F7', minus: 'Blank' },
  { file: 'visual.edf', with: { '--sensors': 'electrodes.sfp' }, bad: 'EEG F7-REF', isContinuous: true },
];

/** A linear congruential generator, whose first draws are thrown away. */
function generator(seed: number) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  for (let draw = 0; draw < 5; draw++) next();
  return next;
}

async function typeSpan(page: Page, label: string, [from, to]: number[]) {
  await type(page, `${label}, to`, to);
  await type(page, `${label}, from`, from);
}

const span = (flag: string, part: string, key: string, label: string, value: number[]): Wish => ({
  flags: [flag, value.join()],
  [part]: { [key]: value },
  onPage: (page) => typeSpan(page, label, value),
});

export const planStep = (page: Page, step: string) => page.locator(`[data-step=${step}]`).getByRole('checkbox');

const leftOut = (step: string): Wish => ({
  flags: ['--without', step],
  without: step,
  onPage: (page) => planStep(page, step).uncheck(),
});

/** In the plan, or by the control with this label. It says nothing in the end. */
const offAndOn = (step: string, label?: string): Wish => ({
  flags: [],
  async onPage(page) {
    const box = label ? page.getByRole('checkbox', { name: label, exact: true }) : planStep(page, step);
    await box.uncheck();
    await expectPlanned(page);
    await box.check();
  },
});

async function expectPlanned(page: Page) {
  await page.locator('main:not([data-state=busy])').waitFor();
}

export function randomRequest(seed: number) {
  const random = generator(seed);
  const pick = <T>(options: T[]): T => options[Math.floor(random() * options.length)];
  const shuffled = <T>(all: T[]): T[] =>
    all
      .map((item) => [random(), item] as const)
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const subject = SUBJECTS[seed % SUBJECTS.length];
  const method = pick(['lcmv', 'dspm', 'sloreta', 'dipole', 'contrast', 'music']);
  const { label, method: preset } = METHODS.find(({ name }) => name === method);
  // A name leaves the regularisation open.
  const settings = JSON.parse(JSON.stringify({ ...preset, reg: undefined }));
  const [time_ms, step_mm] = [pick([80, 100, 125]), pick([10, 12, 14])];

  // At most one of each list is said.
  const topics: Wish[][] = [
    [{ flags: ['--method', method], analysis: { method: settings }, onPage: (page) => choose(page, 'Method', label) }],
    [{ flags: ['--time', `${time_ms}`], analysis: { time_ms }, onPage: (page) => type(page, 'Time', time_ms) }],
    [
      span('--baseline', 'analysis', 'baseline_ms', 'Baseline', [-90, -10]),
      offAndOn('baseline'),
      offAndOn('baseline', 'Subtract a baseline'),
    ],
    [span('--window', 'analysis', 'window_ms', 'Window', [30, 220]), leftOut('window')],
    [
      {
        flags: ['--bads', subject.bad],
        data: { bads: [subject.bad] },
        onPage: (page) => choose(page, 'Mark a channel bad', subject.bad),
      },
    ],
  ];
  if (subject.isContinuous) {
    topics.push([span('--band', 'data', 'band_hz', 'Band', [2, pick([20, 30])]), leftOut('band')]);
    topics.push([leftOut('reject'), leftOut('noise'), offAndOn('reject')], [offAndOn('epochs')]);
  }
  for (const [key, name] of [
    ['condition', 'Condition'],
    ['minus', 'Subtract'],
  ]) {
    const value = subject[key];
    if (value)
      topics.push([
        { flags: [`--${key}`, value], data: { [key]: value }, onPage: (page) => choose(page, name, value) },
      ]);
  }
  const grid: Wish = {
    flags: ['--grid', `${step_mm}`],
    analysis: { space: { step_mm } },
    onPage: (page) => type(page, 'Grid step', step_mm),
  };
  const wishes = [grid, ...shuffled(topics.filter(() => random() < 0.55).map(pick))];

  const companions = Object.entries(subject.with).map(([flag, name]) => [flag, fixture(name)]);
  const without = wishes.flatMap((wish) => wish.without ?? []);
  return {
    files: [fixture(subject.file), ...companions.map(([, path]) => path)],
    words: [fixture(subject.file), ...companions.flat(), ...wishes.flatMap(({ flags }) => flags)],
    data: Object.assign({ without }, ...wishes.map(({ data }) => data)),
    analysis: Object.assign({}, ...wishes.map(({ analysis }) => analysis)),
    async onPage(page: Page) {
      for (const group of ['Times', 'Where to look']) await unfold(page, group);
      for (const wish of wishes) {
        await wish.onPage(page);
        await expectPlanned(page);
      }
      await settled(page);
    },
  };
}
