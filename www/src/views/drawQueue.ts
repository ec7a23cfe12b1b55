// Figures are drawn one to a task, so that a burst of them never blocks a drag.

import { computed, type ReadonlySignal, signal } from '@preact/signals';
import { wasm } from '../lab/wasm.ts';

const queue = new Map<object, () => void>();
const ticks = new MessageChannel();

const draining = signal(false);
const loads = signal(0);

export const waitingDrawings: ReadonlySignal<boolean> = computed(() => draining.value || loads.value > 0);

/** Counts as a drawing until `load` settles and the page has rendered what it brought. */
export function whileLoading(load: Promise<unknown>): void {
  loads.value = loads.peek() + 1;
  void load.finally(() => setTimeout(() => loads.value--));
}

function tick(): void {
  ticks.port2.postMessage(null);
}

ticks.port1.onmessage = () => {
  const [owner, draw] = queue.entries().next().value ?? [];
  if (owner) queue.delete(owner);
  try {
    draw?.();
  } finally {
    if (queue.size > 0) tick();
    else draining.value = false;
  }
};

/** A newer drawing for the same `owner` replaces one that still waits. */
export function scheduleDrawing(owner: object, draw: () => void): void {
  queue.set(owner, draw);
  if (draining.peek()) return;
  draining.value = true;
  // Without wasm there is no figure either; the run reports why.
  wasm.then(tick, () => {});
}
