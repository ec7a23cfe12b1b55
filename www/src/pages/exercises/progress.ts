// A student's name, group and answers. They stay in this browser.

import { effect, type Signal, signal } from '@preact/signals';
import { route } from '../../app/router.ts';
import { canStore, load, store } from '../../app/storage.ts';

export const MOST_GROUPS = 99;

export interface Attempt {
  prediction: string;
  predicted: boolean;
  hintsSeen: number;
  solved: boolean;
  explanation: string;
  /** Whether the model answer has been shown, which fixes the student's own. */
  compared: boolean;
  /** What the student made of the workbench's own controls. */
  scenario: unknown;
  /** The knobs' values. */
  values: unknown;
  /** Whose numbers those settings are for. */
  group: number;
}

const FRESH: Attempt = {
  prediction: '',
  predicted: false,
  hintsSeen: 0,
  solved: false,
  explanation: '',
  compared: false,
  scenario: null,
  values: null,
  group: 0,
};
const read = (): Record<string, unknown> => ({ ...Object(load('progress')) });
const attempts: Signal<Record<string, unknown>> = signal(read());

export const isStoring: Signal<boolean> = signal(canStore());

/** Whatever is in the wrong shape counts as not yet done. */
export function attemptOf(stored: unknown): Attempt {
  const fields = Object(stored);
  const sound = Object.entries(FRESH).map(([key, fresh]) => [
    key,
    fresh === null || typeof fields[key] === typeof fresh ? (fields[key] ?? null) : fresh,
  ]);
  return Object.fromEntries(sound);
}

/** Each group has attempts of its own. */
const keyOf = (id: string): string => (student.value.group > 0 ? `${id}, group ${student.value.group}` : id);

export const attemptAt = (id: string): Attempt => attemptOf(attempts.value[keyOf(id)]);

export function record(id: string, changes: Partial<Attempt>): void {
  const key = keyOf(id);
  const attempt = { ...attemptOf(attempts.peek()[key]), ...changes };
  attempts.value = { ...attempts.peek(), [key]: attempt };
  // Read again, so that what another tab has stored is kept.
  isStoring.value = store('progress', { ...read(), [key]: attempt });
}

export const isGroup = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MOST_GROUPS;

export interface Student {
  name: string;
  /** It decides the numbers of every exercise. 0 is no group. */
  group: number;
}

const stored = Object(load('student'));
export const student: Signal<Student> = signal({
  name: typeof stored.name === 'string' ? stored.name : '',
  group: isGroup(stored.group) ? stored.group : 0,
});

export function changeStudent(changes: Partial<Student>): void {
  student.value = { ...student.peek(), ...changes };
  store('student', student.peek());
}

/** For the next person at a shared computer. */
export function forgetStudent(): void {
  attempts.value = {};
  store('progress', {});
  changeStudent({ name: '', group: 0 });
}

effect(() => {
  const group = Number(route.value.query.get('group') ?? Number.NaN);
  if (isGroup(group)) changeStudent({ group });
});
