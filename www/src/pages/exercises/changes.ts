// What a student changed, in words.

import { scenarioNumbers } from '../../../wasm/dipolab.js';
import { accessOf, type Rules } from '../../controls/access.ts';
import { ARRAYS } from '../../lab/tables.ts';
import type { NamedNumber, Scenario } from '../../lab/types.ts';
import { describeValue, type Knob, startOf, type Value } from '../live/setup.ts';
import { methodNames } from '../workbench/methods.ts';

interface Difference {
  path: string;
  from: unknown;
  to: unknown;
}

/** For the settings that have no name in the lab's table. */
const NOUNS: Record<string, string> = {
  sss: 'signal space separation',
  ica: 'ICA',
  bads: 'bad channels',
  reg: 'regularisation',
  band: 'band-pass',
  notch: 'mains notch',
  reject: 'rejection',
  center: 'centre',
  snr: 'signal to noise',
  opm: 'on-scalp sensors',
  sensors: 'array',
  space: 'source space',
  n_samples: 'samples',
};
const UNITS: Record<string, string> = {
  mm: 'mm',
  ms: 'ms',
  hz: 'Hz',
  uv: 'µV',
  ft: 'fT',
  ft_cm: 'fT/cm',
  nam: 'nA·m',
  deg: '°',
  s_m: 'S/m',
  percent: '%',
};

const isWhole = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function differences(from: unknown, to: unknown, path: string): Difference[] {
  if (!isWhole(from) || !isWhole(to)) return (from ?? null) === (to ?? null) ? [] : [{ path, from, to }];
  if (Array.isArray(from) && Array.isArray(to) && from.length !== to.length) {
    // After a removal the places in the list mean other things, so only what was added to is compared.
    const kept =
      to.length > from.length && from.every(isWhole) ? differences(from, to.slice(0, from.length), path) : [];
    return [{ path, from, to }, ...kept];
  }
  if (from.kind !== to.kind) return [{ path, from, to }];
  const inner = (key: string): string => (Array.isArray(from) ? `${path}[${key}]` : `${path}.${key}`);
  return Object.keys({ ...from, ...to }).flatMap((key) => differences(from[key], to[key], inner(key)));
}

/** A key's words, and the unit that it ends in. */
function spoken(key: string): [name: string, unit: string] {
  const [ending = '', unit = ''] = Object.entries(UNITS).find(([suffix]) => key.endsWith(`_${suffix}`)) ?? [];
  const stem = ending ? key.slice(0, -ending.length - 1) : key;
  return [NOUNS[stem] ?? stem.replaceAll('_', ' '), unit];
}

/** Of a whole, only its kind and its own numbers. */
function told(value: unknown, unit = ''): string {
  if (typeof value === 'number') return `${value} ${unit}`.trim();
  if (typeof value === 'string')
    return ARRAYS.find((array) => array.value === value)?.name ?? value.replaceAll('_', ' ');
  if (!isWhole(value)) return value ? 'on' : 'off';
  if (Array.isArray(value)) {
    if (value.length === 0 || value.some(isWhole)) return value.length === 0 ? 'none' : String(value.length);
    return `${value.join(unit && value.length === 2 ? '–' : ', ')} ${unit}`.trim();
  }
  const { kind = 'on', ...rest } = value;
  const numbers = Object.entries(rest).filter(([, part]) => typeof part === 'number');
  const parts = numbers.map(([key, part]) => `${spoken(key)[0]} ${told(part, spoken(key)[1])}`);
  return parts.length > 0 && kind === 'on' ? `on (${parts.join(', ')})` : told(kind);
}

export function knobChanges(knobs: Knob[], values: Value[]): string[] {
  return knobs.map((knob, index) => {
    const [from, to] = [startOf(knob), values[index] ?? startOf(knob)].map((value) => describeValue(knob, value));
    return from === to ? `${knob.label}: left at ${from}` : `${knob.label}: from ${from} to ${to}`;
  });
}

/** A switch or a button has a path inside the setting that it changes. */
function isFree(path: string, rules: Rules): boolean {
  const spellings = [
    path,
    path.replace(/^scenario\.data/, 'recording'),
    path.replace(/^scenario\.data/, 'recording.selection').replace(/^scenario\.analysis/, 'recording.analysis'),
  ];
  const inside = Object.keys(rules.settings).filter((key) => spellings.some((whole) => key.startsWith(`${whole}.`)));
  return [...spellings, ...inside].some((key) => accessOf(key, rules) === 'free');
}

/** Made with the workbench's own controls. Needs the wasm module. */
export function controlChanges(start: Scenario, now: Scenario, rules: Rules): { text: string; wasFree: boolean }[] {
  const named: NamedNumber[] = [...scenarioNumbers(now), ...scenarioNumbers(start)];
  const methods = [start, now].map(({ analysis }) => methodNames(analysis)[0]);
  return differences(start, now, 'scenario').map(({ path, from, to }) => {
    const [noun, unit] = spoken(
      path
        .replace(/\[\d+\]$/, '')
        .split('.')
        .at(-1) ?? '',
    );
    const known = named.find((number) => `scenario.${number.path}` === path)?.name;
    const end = /_(ms|hz)\[([01])\]$/.exec(path)?.[2];
    const name =
      known ?? noun.replace(/^./, (first) => first.toUpperCase()) + (end ? [', start', ', end'][Number(end)] : '');
    const shown = [from, to].map((value) => told(value, known ? '' : unit));
    const [before, after] = path === 'scenario.analysis.method' ? methods : shown;
    return { text: `${name}: from ${before} to ${after}`, wasFree: isFree(path, rules) };
  });
}
