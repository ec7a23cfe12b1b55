// Which controls a student may use. An exercise sets the rules; everywhere else all are free.

import { type Signal, signal } from '@preact/signals';
import { createContext } from 'preact';

export const ACCESSES = ['free', 'locked', 'hidden'] as const;
export type Access = (typeof ACCESSES)[number];

export interface Rules {
  /** By the path of a setting. A rule also covers the settings inside that one. */
  settings: Record<string, Access>;
  others: Access;
}

/** These only change what is looked at, so they are free unless a rule names them. */
const LOOKING = /^view\b|\.time_ms$/;

export const RulesContext = createContext<Rules | null>(null);
/** The rules being written, while a lecturer makes an exercise. */
export const draftRules: Signal<Rules | null> = signal(null);

export function accessOf(path: string, by: Rules | null): Access {
  if (!by) return 'free';
  const covering = Object.keys(by.settings).filter(
    (ruled) => path === ruled || path.startsWith(`${ruled}.`) || path.startsWith(`${ruled}[`),
  );
  const closest = covering.sort((a, b) => b.length - a.length)[0];
  return closest ? (by.settings[closest] ?? by.others) : LOOKING.test(path) ? 'free' : by.others;
}
