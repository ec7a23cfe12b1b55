// Undo and redo.

import { effect, type Signal, signal } from '@preact/signals';
import { type Work, work } from './state.ts';

/** Changes closer together than this are one step, as in a drag. */
const ONE_STEP_MS = 450;
const MOST_STEPS = 200;

export const past: Signal<Work[]> = signal([]);
export const future: Signal<Work[]> = signal([]);
let present = work.peek();
let changedAt = -Infinity;

effect(() => {
  if (work.value === present) return;
  if (performance.now() - changedAt > ONE_STEP_MS) past.value = [...past.peek().slice(-MOST_STEPS), present];
  [present, changedAt, future.value] = [work.value, performance.now(), []];
});

// Each press starts a new step, however soon it follows the last.
for (const press of ['pointerdown', 'change'])
  addEventListener(
    press,
    () => {
      changedAt = -Infinity;
    },
    true,
  );

/** A step of its own, however soon it follows the last. */
export function step(next: Work): void {
  changedAt = -Infinity;
  work.value = next;
}

/** Completes the present step, and starts no new one. */
export function amend(completed: Work): void {
  work.value = present = completed;
}

function travel(from: Signal<Work[]>, to: Signal<Work[]>): void {
  const next = from.peek().at(-1);
  if (!next) return;
  [from.value, to.value] = [from.peek().slice(0, -1), [...to.peek(), present]];
  [present, changedAt] = [next, -Infinity];
  work.value = next;
}

export const undo = (): void => travel(past, future);
export const redo = (): void => travel(future, past);
