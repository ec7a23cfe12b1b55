// An exercise, as it is kept in a link.

import { fingerprint } from '../../app/fingerprint.ts';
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

/** Null where the prediction is free text, or none of the options. */
export function isRight({ options }: Exercise, prediction: string): boolean | null {
  return options.includes(prediction) ? prediction === options[0] : null;
}

/** It is the same on the exercise's own link and in any lesson. */
export const withId = (exercise: Exercise): Listed => ({ ...exercise, id: `made ${codeFor(exercise)}` });

/** Six letters that tell a lecturer's exercises apart. */
export const codeFor = (exercise: Exercise): string => fingerprint({ ...exercise, id: undefined });

/** Of what gives a student's values their meaning, so that a new wording leaves it alone. */
export const editionOf = ({ knobs, goals, varies }: Exercise): string => fingerprint({ knobs, goals, varies });
