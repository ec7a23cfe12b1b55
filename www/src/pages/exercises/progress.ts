// A student's answers. They stay in this browser.

import { type Signal, signal } from '@preact/signals';
import { canStore, load, store } from '../../app/storage.ts';

export interface Attempt {
  prediction: string;
  predicted: boolean;
  hintsSeen: number;
  solved: boolean;
  explanation: string;
  /** The student's own settings. */
  scenario: unknown;
}

const FRESH: Attempt = {
  prediction: '',
  predicted: false,
  hintsSeen: 0,
  solved: false,
  explanation: '',
  scenario: null,
};
const read = (): Record<string, unknown> => ({ ...Object(load('progress')) });
const attempts: Signal<Record<string, unknown>> = signal(read());

export const isStoring: Signal<boolean> = signal(canStore());

/** Whatever is stored in the wrong shape counts as not yet done. */
export function attemptAt(id: string): Attempt {
  const stored = Object(attempts.value[id]);
  const sound = Object.entries(FRESH).map(([key, fresh]) => [
    key,
    fresh === null || typeof stored[key] === typeof fresh ? (stored[key] ?? null) : fresh,
  ]);
  return Object.fromEntries(sound);
}

export function record(id: string, changes: Partial<Attempt>): void {
  const attempt = { ...attemptAt(id), ...changes };
  attempts.value = { ...attempts.peek(), [id]: attempt };
  // Read again, so that what another tab has stored is kept.
  isStoring.value = store('progress', { ...read(), [id]: attempt });
}
