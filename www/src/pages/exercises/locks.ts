// A lock holds, whatever a student does with the free controls. The page and the marking go by the same rule.

import type { Signal } from '@preact/signals';
import { accessOf, type Rules } from '../../controls/access.ts';
import { Field } from '../../controls/field.ts';
import type { Method, Scenario } from '../../lab/types.ts';
import { changed, type Settings, valueAt } from '../live/setup.ts';
import { withElectrodes, withHead, withSensors } from '../workbench/changes.ts';
import { entryOf } from '../workbench/methods.ts';
import { settingsOf, type Work, withSettings } from '../workbench/state.ts';
import { type Difference, differences, isWhole, survivors } from './differences.ts';
import { controlPath } from './rules.ts';

/** What cannot stay as it was once one of the settings before it has changed, by paths in a recording's scenario. */
const FOLLOWERS: [causes: string[], follow: string[]][] = [
  [['data.channels'], ['analysis.sss', 'analysis.reference']],
  [['data.channels', 'data.bads', 'data.bad_spans_ms', 'data.ica.components'], ['data.ica.remove']],
  [['data.condition', 'data.epochs.event'], ['data.minus']],
];
/** Without epochs there are no trials, and times count from another origin. */
const OF_EPOCHS = [
  'data.minus',
  'data.reject',
  'data.noise_window_ms',
  'analysis.baseline_ms',
  'analysis.window_ms',
  'analysis.time_ms',
];

const at = (scenario: Scenario, path: string): unknown => valueAt({ scenario }, path);
const put = (scenario: Scenario, path: string, value: unknown): Scenario =>
  changed({ scenario } as Settings, path, () => value).scenario;

/** Whether a free control makes such a change. A menu, a switch or a button has a path inside what it changes. */
function isFree({ path, from, to }: Difference, rules: Rules, isRecorded: boolean): boolean {
  const control = controlPath(path, isRecorded);
  const inside = Object.keys(rules.settings).filter((key) => key.startsWith(`${control}.`));
  const anyFree = (...paths: string[]): boolean => paths.some((one) => accessOf(one, rules) === 'free');
  // A setting that was left open is filled in by whichever of its parts is touched first.
  if ((from ?? null) === null || Object(from).kind === 'digitised_sphere') return anyFree(control, ...inside);
  if (!isWhole(from) || !isWhole(to)) return anyFree(control, ...((to ?? null) === null ? [`${control}.on`] : []));
  return anyFree(`${control}.${Array.isArray(from) ? (path.endsWith('regions') ? 'paired' : 'count') : 'kind'}`);
}

/** The paths of the variants that a menu has replaced: a method, a head, a source space, a waveform. */
function replaced(start: Scenario, now: Scenario): string[] {
  const methods = ['method', ...start.analysis.compare_with.map((_, index) => `compare_with[${index}]`)];
  const isOther = (path: string): boolean =>
    Boolean(at(now, path)) && entryOf(at(start, path) as Method) !== entryOf(at(now, path) as Method);
  const ofOtherKind = differences(start, now).filter(({ from, to }) => Object(from).kind && Object(to).kind);
  return [
    ...new Set([
      ...methods.map((key) => `scenario.analysis.${key}`).filter(isOther),
      ...ofOtherKind.map(({ path }) => path),
    ]),
  ];
}

/** The start, with what the student's free choices must bring along: another head has another frame, and a cap no SSS. */
function expected(start: Scenario, now: Scenario, rules: Rules): Scenario {
  const free = (path: string): boolean => accessOf(controlPath(path, Boolean(start.data)), rules) === 'free';
  const differs = (path: string): boolean => differences(at(start, path), at(now, path)).length > 0;
  const chose = (path: string): boolean => differs(path) && free(path);
  const { sensors, electrodes, head } = now.simulation;
  let fair = start;
  if (chose('scenario.simulation.sensors')) fair = withSensors(fair, sensors);
  if (chose('scenario.simulation.electrodes')) fair = withElectrodes(fair, electrodes);
  if (chose('scenario.simulation.head.kind')) fair = withHead(fair, head);
  const followers = FOLLOWERS.flatMap(([causes, follow]) =>
    causes.some((cause) => chose(`scenario.${cause}`)) ? follow : [],
  );
  const lostEpochs = Boolean(start.data?.epochs) !== Boolean(now.data?.epochs) && free('scenario.data.epochs.on');
  const taken = [
    ...[...followers, ...(lostEpochs ? OF_EPOCHS : [])].map((path) => `scenario.${path}`).filter(differs),
    ...replaced(start, now).filter((path) => free(`${path}.kind`)),
  ];
  const hasParent = (scenario: Scenario, path: string): boolean => isWhole(at(scenario, path.replace(/\.[^.]*$/, '')));
  fair = taken.reduce((sum, path) => (hasParent(sum, path) ? put(sum, path, at(now, path)) : sum), fair);

  // A locked number also holds in another variant that has it, as a regularisation does in another method.
  const isNumeric = (value: unknown): boolean => [value].flat().every((part) => typeof part === 'number');
  const carried = replaced(start, fair).flatMap((variant) =>
    Object.keys(Object(at(fair, variant))).map((key) => `${variant}.${key}`),
  );
  const held = carried.filter((path) => !free(path) && isNumeric(at(start, path)) && !path.endsWith('.regions'));
  return held.reduce((sum, path) => put(sum, path, at(start, path)), fair);
}

/** Rules name a source or a method by its place in a list, so they move up with it when an earlier one is removed. */
function afterRemovals(start: Scenario, now: Scenario, rules: Rules): { start: Scenario; rules: Rules } {
  const closeUp = (sum: { start: Scenario; rules: Rules }, list: string): typeof sum => {
    const [from, to] = [at(start, list), at(now, list)] as [unknown[], unknown[]];
    const control = controlPath(list, Boolean(start.data));
    if (to.length >= from.length || accessOf(`${control}.count`, rules) !== 'free') return sum;
    const places = survivors(from, to);
    const moved = Object.entries(sum.rules.settings).flatMap(([path, access]) => {
      if (!path.startsWith(`${control}[`)) return [[path, access]];
      const place = places.indexOf(Number.parseInt(path.slice(control.length + 1), 10));
      return place < 0 ? [] : [[path.replace(/\[\d+\]/, `[${place}]`), access]];
    });
    const kept = places.map((index) => from[index]);
    return { start: put(sum.start, list, kept), rules: { ...sum.rules, settings: Object.fromEntries(moved) } };
  };
  return ['scenario.simulation.sources', 'scenario.analysis.compare_with'].reduce(closeUp, { start, rules });
}

/** What differs from how the exercise has locked it. Needs the wasm module. */
export function brokenLocks(first: Scenario, now: Scenario, asWritten: Rules): Difference[] {
  const { start, rules } = afterRemovals(first, now, asWritten);
  const all = differences(expected(start, now, rules), now);
  return all.filter((difference) => !isFree(difference, rules, Boolean(start.data)));
}

export function withLocksHeld(start: Scenario, now: Scenario, rules: Rules): Scenario {
  return brokenLocks(start, now, rules).reduceRight((sum, { path, from }) => put(sum, path, from), now);
}

/** A student's work as the controls change it, and the rules that they then have. */
export function underLocks(work: Signal<Work>, start: Scenario, asWritten: Rules): { all: Field<Work>; rules: Rules } {
  const { rules } = afterRemovals(start, settingsOf(work.value).scenario, asWritten);
  const all = Field.of(work, '', rules).as(
    (current) => current,
    (next) => {
      const { scenario, view } = settingsOf(next);
      return withSettings(next, { scenario: withLocksHeld(start, scenario, asWritten), view });
    },
  );
  return { all, rules };
}
