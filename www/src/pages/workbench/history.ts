// Undo and redo, and keeping the work through a reload.

import { effect, type Signal, signal } from '@preact/signals';
import { completeScenario, completeView } from '../../../wasm/dipolab.js';
import { notice } from '../../app/notice.ts';
import { load, loadRaw, store } from '../../app/storage.ts';
import { type Work, work } from './state.ts';

/** Changes closer together than this are one step, as in a drag. */
const ONE_STEP_MS = 450;
const MOST_STEPS = 200;

export const past: Signal<Work[]> = signal([]);
export const future: Signal<Work[]> = signal([]);
let present = work.peek();
let changedAt = -Infinity;
let restored = false;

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

/** Brings back the stored work, once, and stores it from then on. Needs the wasm module. Files cannot be stored. */
export function restore(): void {
  if (restored) return;
  restored = true;
  const raw = loadRaw('work');
  try {
    const stored = load('work') as Pick<Work, 'scenario' | 'view'>;
    const kept =
      raw === null
        ? present
        : { ...present, scenario: completeScenario(stored.scenario), view: completeView(stored.view) };
    // A study may have sent its scenario here already; the stored work is then one undo away.
    if (past.peek().length > 0) past.value = [kept];
    else work.value = present = kept;
  } catch {
    store('work-unreadable', raw);
    notice.value = {
      text: 'The work stored in this browser is damaged or from a newer version. It has been set aside, and you start afresh.',
      isProblem: true,
    };
  }
  let warned = false;
  effect(() => {
    if (store('work', { scenario: work.value.scenario, view: work.value.view }) || warned || past.peek().length === 0)
      return;
    warned = true;
    notice.value = {
      text: 'This browser will not store your work, so a reload would lose it. Save the scenario to keep it.',
    };
  });
}
