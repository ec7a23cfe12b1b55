// What a student changed, in words.

import { scenarioNumbers } from '../../../wasm/dipolab.js';
import { accessOf, type Rules } from '../../controls/access.ts';
import type { NamedNumber, Scenario } from '../../lab/types.ts';
import { describeValue, type Knob, startOf, type Value } from '../live/setup.ts';
import { methodNames } from '../workbench/methods.ts';
import { ARRAYS } from '../workbench/sensors.ts';

interface Difference {
  path: string;
  from: unknown;
  to: unknown;
}

const NOUNS: Record<string, string> = {
  sss: 'signal space separation',
  ica: 'ICA',
  bads: 'bad channels',
  reg: 'regularisation',
};

const isWhole = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function differences(from: unknown, to: unknown, path: string): Difference[] {
  if (!isWhole(from) || !isWhole(to)) return (from ?? null) === (to ?? null) ? [] : [{ path, from, to }];
  if (from.kind !== to.kind || from.length !== to.length) return [{ path, from, to }];
  const inner = (key: string): string => (Array.isArray(from) ? `${path}[${key}]` : `${path}.${key}`);
  return Object.keys({ ...from, ...to }).flatMap((key) => differences(from[key], to[key], inner(key)));
}

const spoken = (key: string): string =>
  NOUNS[key] ?? key.replace(/_(mm|ms|hz|uv|ft|nam|deg)$/, ' ($1)').replaceAll('_', ' ');

function told(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? value.map(told).join(', ') : 'none';
  if (typeof value === 'string')
    return ARRAYS.find((array) => array.value === value)?.name ?? value.replaceAll('_', ' ');
  if (!isWhole(value)) return typeof value === 'number' ? String(value) : value ? 'on' : 'off';
  const { kind = 'on', ...rest } = value;
  const parts = Object.entries(rest).flatMap(([key, part]) => (part === null ? [] : `${spoken(key)} ${told(part)}`));
  return parts.length > 0 ? `${told(kind)} (${parts.join('; ')})` : told(kind);
}

export function knobChanges(knobs: Knob[], values: Value[]): string[] {
  return knobs.map((knob, index) => {
    const [from, to] = [startOf(knob), values[index] ?? startOf(knob)].map((value) => describeValue(knob, value));
    return from === to ? `${knob.label}: left at ${from}` : `${knob.label}: from ${from} to ${to}`;
  });
}

/** A switch or a button has a path inside the setting that it changes. */
function isFree(path: string, rules: Rules): boolean {
  const own = [
    path,
    path.replace(/^scenario\.data/, 'recording.selection').replace(/^scenario\.analysis/, 'recording.analysis'),
  ];
  const inside = Object.keys(rules.settings).filter((key) => own.some((whole) => key.startsWith(`${whole}.`)));
  return [...own, ...inside].some((key) => accessOf(key, rules) === 'free');
}

/** Made with the workbench's own controls. Needs the wasm module. */
export function controlChanges(start: Scenario, now: Scenario, rules: Rules): { text: string; wasFree: boolean }[] {
  const named: NamedNumber[] = [...scenarioNumbers(now), ...scenarioNumbers(start)];
  const methods = [start, now].map(({ analysis }) => methodNames(analysis)[0]);
  return differences(start, now, 'scenario').map(({ path, from, to }) => {
    const noun = spoken(
      path
        .replace(/\[\d+\]$/, '')
        .split('.')
        .at(-1) ?? '',
    );
    const name =
      named.find((own) => `scenario.${own.path}` === path)?.name ?? noun.replace(/^./, (first) => first.toUpperCase());
    const [before, after] = path === 'scenario.analysis.method' ? methods : [told(from), told(to)];
    return { text: `${name}: from ${before} to ${after}`, wasFree: isFree(path, rules) };
  });
}
