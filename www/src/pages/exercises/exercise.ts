// An exercise, as it is kept in a link.

import type { Rules } from '../../controls/access.ts';
import type { Setup, Variation } from '../live/setup.ts';

export const VERSION = 2;

export interface Goal {
  metric: string;
  is: 'at least' | 'at most';
  value: number;
}

export interface Exercise extends Setup {
  version: number;
  title: string;
  /** The question to answer before trying. */
  predict: string;
  /** To choose from, the right one first. Without them the prediction is free text. */
  options: string[];
  /** For each option, why it is wrong. That of the first is not used. */
  reasons: string[];
  task: string;
  hints: string[];
  goals: Goal[];
  /** The question to answer afterwards. */
  explain: string;
  /** The model answer, shown after the student's own. */
  explanation: string;
  /** Which of the workbench's own controls students have, besides the knobs. */
  rules: Rules;
  varies: Variation[];
}

/** With the key under which a student's answers are stored. */
export interface Listed extends Exercise {
  id: string;
}

export type Numbers = Record<string, number | undefined>;

export function isMet({ metric, is, value }: Goal, numbers: Numbers): boolean {
  const found = numbers[metric];
  return typeof found === 'number' && (is === 'at least' ? found >= value : found <= value);
}

export const hasControls = ({ settings, others }: Rules): boolean =>
  [others, ...Object.values(settings)].some((access) => access !== 'hidden');

/** Null where the prediction is free text, or none of the options. */
export function isRight({ options }: Exercise, prediction: string): boolean | null {
  return options.includes(prediction) ? prediction === options[0] : null;
}

/** Six letters that differ between exercises that differ (FNV-1a). It shows a slip, and would not stop a forger. */
export function fingerprint(exercise: Partial<Exercise>): string {
  const mix = (hash: number, letter: string): number => Math.imul(hash ^ letter.charCodeAt(0), 16_777_619) >>> 0;
  const hash = [...JSON.stringify({ ...exercise, id: undefined })].reduce(mix, 2_166_136_261);
  return (hash % 36 ** 6).toString(36).padStart(6, '0');
}

/** Of what gives a student's values their meaning, so that a new wording leaves it alone. */
export const editionOf = ({ knobs, goals, varies }: Exercise): string => fingerprint({ knobs, goals, varies });
