// Checks every part of an exercise that came from a link or a report.

import { completeView, parseScenario } from '../../../wasm/dipolab.js';
import { ACCESSES } from '../../controls/access.ts';
import { checkedPath } from '../live/recordings.ts';
import { type Effect, forGroup, type Grip, isSoundRange, type Knob, type Variation, withKnobs } from '../live/setup.ts';
import { type Exercise, type Goal, VERSION } from './exercise.ts';

/** What version 1 did not have. */
const ADDED_IN_2 = { reasons: [], files: [], knobs: [], grips: [], figures: [], numbers: [], varies: [] };

const malformed = (): Error => new Error('The link does not hold a whole exercise. Ask for it again.');

export function text(value: unknown): string {
  if (typeof value !== 'string' || value.length > 4000) throw malformed();
  return value;
}

export function list<T>(value: unknown, one: (item: unknown) => T, most = 20): T[] {
  if (!Array.isArray(value) || value.length > most) throw malformed();
  return value.map((item) => one(item));
}

function number(value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw malformed();
  return value;
}

function oneOf<T>(known: readonly T[], value: unknown): T {
  const found = known.find((own) => own === value);
  if (found === undefined) throw malformed();
  return found;
}

function path(value: unknown): string {
  if (!/^(scenario|view)(\.[a-z][a-z_0-9]*|\[\d+\])+$/.test(text(value))) throw malformed();
  return text(value);
}

function goal(value: unknown): Goal {
  const own = Object(value);
  return { metric: text(own.metric), is: oneOf(['at least', 'at most'] as const, own.is), value: number(own.value) };
}

function effect(value: unknown): Effect {
  const own = Object(value);
  if (own.does === 'add') return { path: path(own.path), does: 'add', by: number(own.by) };
  if (own.does === 'turn')
    return { path: path(own.path), does: 'turn', around: oneOf([0, 1, 2], own.around), by: number(own.by) };
  return { path: path(own.path), does: oneOf(['set'] as const, own.does) };
}

function variation(value: unknown): Variation {
  const own = Object(value);
  const [[low = 0, high = 0], step] = [list(own.range, number, 2), number(own.step)];
  if (!isSoundRange({ range: [low, high], step })) throw malformed();
  return { range: [low, high], step, effects: list(own.effects, effect) };
}

function option(value: unknown): { name: string; sets: Record<string, unknown> } {
  const own = Object(value);
  const sets = Object.entries(Object(own.sets)).map(([key, part]) => [path(key), part]);
  return { name: text(own.name), sets: Object.fromEntries(sets) };
}

function knob(value: unknown): Knob {
  const own = Object(value);
  const [kind, label] = [oneOf(['slider', 'menu', 'names'] as const, own.kind), text(own.label)];
  if (kind === 'slider') return { kind, label, unit: text(own.unit), start: number(own.start), ...variation(own) };
  return kind === 'menu' ? { kind, label, options: list(own.options, option) } : { kind, label, path: path(own.path) };
}

function grip(value: unknown): Grip {
  const own = Object(value);
  return { label: text(own.label), figure: text(own.figure), knobs: list(own.knobs, number, 2) };
}

/** Needs the wasm module. */
export function parseExercise(given: Record<string, unknown>): Exercise {
  if (Number(given.version) > VERSION)
    throw new Error('The exercise is from a newer version of Dipolab. Reload the page to update it.');
  const content = oneOf([1, VERSION], given.version) === 1 ? { ...given, ...ADDED_IN_2 } : given;
  const own: Record<string, unknown> = content;
  const [rules, goals] = [Object(own.rules), list(own.goals, goal)];
  if (goals.length === 0) throw malformed();
  const settings = list(Object.entries(Object(rules.settings)), (entry) => entry as [string, unknown], 1000).map(
    ([key, access]) => [key, oneOf(ACCESSES, access)],
  );
  const exercise: Exercise = {
    version: VERSION,
    title: text(own.title),
    predict: text(own.predict),
    options: list(own.options, text),
    reasons: list(own.reasons, text),
    task: text(own.task),
    hints: list(own.hints, text),
    goals,
    explain: text(own.explain),
    explanation: text(own.explanation),
    scenario: parseScenario(JSON.stringify(own.scenario ?? null)),
    view: completeView(own.view ?? {}),
    rules: { settings: Object.fromEntries(settings), others: oneOf(ACCESSES, rules.others) },
    files: list(own.files, (file) => checkedPath(text(file))),
    knobs: list(own.knobs, knob),
    grips: list(own.grips, grip),
    figures: [...new Set(list(own.figures, text))],
    numbers: [...new Set(list(own.numbers, text))],
    varies: list(own.varies, variation),
  };
  try {
    withKnobs(forGroup(exercise, exercise.varies, 1), exercise.knobs, []);
  } catch {
    throw malformed();
  }
  return exercise;
}
