// Which controls a student may use. An exercise sets the rules; everywhere else all are free.

import { createContext } from 'preact';

export const ACCESSES = ['free', 'locked', 'hidden'] as const;
export type Access = (typeof ACCESSES)[number];

export interface Rules {
  /** By the path of a setting. A rule also covers the settings inside that one. */
  settings: Record<string, Access>;
  others: Access;
  /** For the controls that only change what is looked at. They are free if it is not given. */
  looking?: Access;
}

const LOOKING = /^view\b|\.time_ms$/;

export const RulesContext = createContext<Rules | null>(null);

/** While a lecturer makes an exercise. */
export interface Drafting {
  /** As they will hold for students. */
  rules: Rules;
  /** The settings that a slider or a menu of the exercise decides. */
  taken: string[];
  choose: (path: string, access: Access) => void;
}

export const DraftContext = createContext<Drafting | null>(null);

/** Whether `path` is that setting, or one inside it. */
export const isWithin = (path: string, setting: string): boolean =>
  path === setting || path.startsWith(`${setting}.`) || path.startsWith(`${setting}[`);

export function accessOf(path: string, by: Rules | null): Access {
  if (!by) return 'free';
  const covering = Object.keys(by.settings).filter((ruled) => isWithin(path, ruled));
  const closest = covering.sort((a, b) => b.length - a.length)[0];
  return closest ? (by.settings[closest] ?? by.others) : LOOKING.test(path) ? (by.looking ?? 'free') : by.others;
}
