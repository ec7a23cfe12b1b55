// A student's name, group and answers. They stay in this browser.

import { computed, effect, type ReadonlySignal, untracked } from '@preact/signals';
import { visit } from '../../app/address.ts';
import { shapedLike } from '../../app/shape.ts';
import { askToPersist, followFirstRelease, Kept } from '../../app/storage.ts';
import { type Attempt, attemptOf, merged } from './attempt.ts';

export const MOST_GROUPS = 99;

export const isGroup = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MOST_GROUPS;

export interface Student {
  name: string;
  /** It decides the numbers of every exercise. 0 is no group. */
  group: number;
}

export function studentOf(stored: unknown): Student {
  const { name, group } = shapedLike({ name: '', group: 0 }, stored);
  return { name: name.slice(0, 100), group: isGroup(group) ? group : 0 };
}

export const student: Kept<Student> = new Kept('student', studentOf);
export const attempts = new Kept('progress', (stored) => shapedLike<Record<string, unknown>>({}, stored));

export const changeStudent = (changes: Partial<Student>): void => student.update((old) => ({ ...old, ...changes }));

function groupIn(query: URLSearchParams, name: string): number | undefined {
  const number = Number(query.get(name) ?? Number.NaN);
  return isGroup(number) ? number : undefined;
}

/** Whose numbers are on show. `preview` in the address shows a group's without joining it. */
export const group: ReadonlySignal<number> = computed(
  () => groupIn(visit.value.query.value, 'preview') ?? student.value.group,
);

// Following a link with `group` joins that group. From then on the address follows the student, also after Back.
visit.subscribe(({ query, isFirst }) => {
  const named = groupIn(query.peek(), 'group');
  if (named !== undefined && (isFirst || student.peek().group === 0)) changeStudent({ group: named });
});
effect(() => {
  const [here, joined] = [visit.value, student.value.group];
  if (here.get('group') !== null) untracked(() => here.amend({ group: joined > 0 ? String(joined) : null }));
});

/** Each group has attempts of its own. */
const keyOf = (id: string): string => (group.value > 0 ? `${id}, group ${group.value}` : id);

export const attemptAt = (id: string): Attempt => attemptOf(attempts.value[keyOf(id)]);

/** `changes` sees the attempt as any tab last left it. What has been handed over for good, it cannot change. */
export function record(id: string, changes: Partial<Attempt> | ((old: Attempt) => Partial<Attempt>)): void {
  askToPersist();
  attempts.update((all) => {
    const old = attemptOf(all[keyOf(id)]);
    const fixed = {
      ...(old.predicted && { prediction: old.prediction }),
      ...(old.compared && { explanation: old.explanation }),
    };
    return { ...all, [keyOf(id)]: { ...old, ...(typeof changes === 'function' ? changes(old) : changes), ...fixed } };
  });
}

/** Takes in attempts from elsewhere, by their keys. None is set back. */
export function takeAttempts(others: Record<string, unknown>): void {
  attempts.update((all) => {
    const both = Object.entries(others).map(([key, other]) => [
      key,
      Object.hasOwn(all, key) ? merged(attemptOf(all[key]), attemptOf(other)) : attemptOf(other),
    ]);
    return { ...all, ...Object.fromEntries(both) };
  });
}

followFirstRelease('progress', (stored) => takeAttempts(shapedLike({}, stored)));

/** Those that have answers in this browser, besides the student's own. */
export function otherGroups(): number[] {
  const groups = Object.keys(attempts.value).map((key) => Number(key.split(', group ')[1] ?? 0));
  return [...new Set(groups)].filter((other) => other !== student.value.group).sort((a, b) => a - b);
}

/** The first release stored the answers on an exercise's own link under that link's last letters. */
export function moveAttemptsOfLink(code: string, id: string): void {
  const oldId = `link ${code.slice(-16)}`;
  const isOld = ([key]: [string, unknown]): boolean => key.split(', group ')[0] === oldId;
  const old = Object.entries(attempts.peek()).filter(isOld);
  if (old.length === 0) return;
  takeAttempts(Object.fromEntries(old.map(([key, attempt]) => [key.replace(oldId, id), attempt])));
  attempts.update((all) => Object.fromEntries(Object.entries(all).filter((entry) => !isOld(entry))));
}

/** For the next person at a shared computer. */
export function forgetStudent(): void {
  attempts.erase();
  student.erase();
}
