// Which of the workbench's controls an exercise gives its students.

import type { Access, Rules } from '../../controls/access.ts';
import { type Knob, pathsSetBy } from '../live/setup.ts';
import type { Exercise } from './exercise.ts';

type Ruled = Pick<Exercise, 'rules' | 'knobs' | 'figures'>;

/** The path of a setting's control. Those of a recording are not the scenario's. */
export function controlPath(path: string, isRecorded: boolean): string {
  if (!isRecorded) return path;
  return path
    .replace(/^scenario\.data\.(?=epochs|channels|span_ms)/, 'recording.')
    .replace(/^scenario\.data/, 'recording.selection')
    .replace(/^scenario\.analysis/, 'recording.analysis');
}

/** The controls that would do nothing, since a knob overrides them. */
export function takenBy(knobs: Knob[], isRecorded: boolean): string[] {
  const moved = (knob: Knob): string[] =>
    knob.kind === 'slider' ? knob.effects.map(({ path }) => path) : pathsSetBy(knob);
  return knobs.flatMap(moved).map((path) => controlPath(path.replace(/\[\d+\]$/, ''), isRecorded));
}

/** A recording may fail to come, and the workbench cannot stand without it. */
export const isWholeBench = ({ figures }: Ruled, isRecorded: boolean): boolean => figures.length === 0 && !isRecorded;

/** A switch that would put a setting out of use is locked with it, unless its author says otherwise. */
function bypasses(settings: Rules['settings']): [string, Access][] {
  const held = Object.keys(settings).filter((path) => settings[path] !== 'free');
  const switches = held.map((path) =>
    path.replace(/sensor_noise\..*$/, 'snr').replace(/(?<=\]\.)orientation$/, 'patch_mm'),
  );
  return switches.filter((path) => !(path in settings)).map((path) => [`${path}.on`, 'locked']);
}

/** As they hold on the student's page. Its author's marks show the same. */
export function rulesOf(exercise: Ruled, isRecorded: boolean): Rules {
  const { settings, others } = exercise.rules;
  const taken = takenBy(exercise.knobs, isRecorded).map((path) => [path, 'hidden']);
  const looking = others === 'hidden' && !isWholeBench(exercise, isRecorded) ? 'hidden' : 'free';
  const named = { ...settings, ...Object.fromEntries(taken) };
  return { settings: { ...Object.fromEntries(others === 'free' ? bypasses(named) : []), ...named }, others, looking };
}

export const studentRules = (exercise: Exercise): Rules => rulesOf(exercise, Boolean(exercise.scenario.data));

export function hasControls(exercise: Exercise): boolean {
  const { settings, others, looking } = studentRules(exercise);
  return [others, looking, ...Object.values(settings)].some((access) => access !== 'hidden');
}

/** Until the prediction is made. */
export function allLocked({ settings, others, looking }: Rules): Rules {
  const locked = (access: Access = 'free'): Access => (access === 'free' ? 'locked' : access);
  const entries = Object.entries(settings).map(([path, access]) => [path, locked(access)]);
  return { settings: Object.fromEntries(entries), others: locked(others), looking: locked(looking) };
}
