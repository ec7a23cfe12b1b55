// A lesson is data over the workbench's parts.

import type { Listed } from '../exercises/exercise.ts';
import type { Setup } from '../live/setup.ts';

/** A few sentences, a live figure, and what to notice in it. */
export interface Demo extends Setup {
  heading: string;
  text: string;
  notice: string;
  equation?: { tex: string; says: string };
}

/** A page of this site, by its path, or a work to read. */
export interface Pointer {
  text: string;
  path?: string;
}

export interface Lesson {
  title: string;
  /** What the lesson answers. */
  question: string;
  demos: Demo[];
  exercises: Listed[];
  remember: string[];
  further: Pointer[];
}
