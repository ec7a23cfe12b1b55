// A lecturer's lesson, as it is kept in a link: exercises in order, each after a few words.

import { type Exercise, type Listed, withId } from '../exercises/exercise.ts';
import { list, parseExercise, text } from '../exercises/parse.ts';
import { builtInExercise } from './lessons/index.ts';

export const CHAIN_VERSION = 1;
export const MOST_PARTS = 12;

export interface Part {
  text: string;
  /** The id of a built-in one, or a lecturer's whole. */
  exercise: string | Exercise;
}

export interface Chain {
  version: number;
  title: string;
  parts: Part[];
}

export function listed(exercise: Part['exercise']): Listed {
  const found = typeof exercise === 'string' ? builtInExercise(exercise) : withId(exercise);
  if (!found) throw new Error('It names an exercise that this Dipolab does not have. Reload the page to update it.');
  return found;
}

/** Needs the wasm module. */
export function parseNamed(value: unknown): Part['exercise'] {
  return typeof value === 'string' ? listed(value).id : parseExercise(Object(value));
}

export function parseChain(content: Record<string, unknown>): Chain {
  if (Number(content.version) > CHAIN_VERSION)
    throw new Error('The lesson is from a newer version of Dipolab. Reload the page to update it.');
  if (content.version !== CHAIN_VERSION || !Array.isArray(content.parts) || content.parts.length === 0)
    throw new Error('The link does not hold a whole lesson. Ask for it again.');
  const part = (value: unknown): Part => ({
    text: text(Object(value).text),
    exercise: parseNamed(Object(value).exercise),
  });
  return { version: CHAIN_VERSION, title: text(content.title), parts: list(content.parts, part, MOST_PARTS) };
}
