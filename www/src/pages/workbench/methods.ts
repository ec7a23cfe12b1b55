// The methods, as their entries in Rust describe them. `entryOf` and `abilitiesOf` need the wasm module.

import { describeMethod } from '../../../wasm/dipolab.js';
import { METHODS } from '../../lab/tables.ts';
import type { Abilities, Analysis, Entry, Method, MethodDescription, Setting } from '../../lab/types.ts';
import type { Pair } from '../../views/placement.ts';

const described = (method: Method): MethodDescription => describeMethod(method);

export function entryNamed(name: string): Entry {
  const entry = METHODS.find((candidate) => candidate.name === name);
  if (!entry) throw new Error(`There is no method "${name}".`);
  return entry;
}

export const entryOf = (method: Method): Entry => entryNamed(described(method).name);
export const abilitiesOf = (method: Method): Abilities => described(method).abilities;

export function settingOf(name: string, key: string): Setting {
  const setting = entryNamed(name).settings.find((candidate) => candidate.key === key);
  if (!setting) throw new Error(`The method "${name}" has no setting "${key}".`);
  return setting;
}

/** The times before the event, or without one this `share` of all. */
export function earlyPart([from, to]: Pair, share: number): Pair {
  return [Math.floor(from), from < 0 ? 0 : Math.round(from + (to - from) * share)];
}

/** One that the analysis does not have yet, and can run. The most unlike the default come first. */
export function anotherMethod({ method, compare_with, search }: Analysis): Method {
  const taken = [method, ...compare_with].map(entryOf);
  const fresh = ['sloreta', 'dipole', 'music', 'lcmv']
    .map(entryNamed)
    .find((entry) => !taken.includes(entry) && (!search || entry.abilities.point_by_point));
  return fresh?.method ?? method;
}

/** As the figures name them: one that is there more than once has its place among the methods too. */
export function methodNames({ method, compare_with }: Analysis): string[] {
  const labels = [method, ...compare_with].map((compared) => entryOf(compared).label);
  return labels.map((label, at) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (${at + 1})`,
  );
}
