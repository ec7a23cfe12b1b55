// Figures are drawn one to a task, so that a burst of them never blocks a drag.

import { type Signal, signal } from '@preact/signals';
import { wasm } from '../lab/wasm.ts';

const queue = new Map<object, () => void>();
const ticks = new MessageChannel();

export const waitingDrawings: Signal<boolean> = signal(false);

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
    else waitingDrawings.value = false;
  }
};

/** A newer drawing for the same `owner` replaces one that still waits. */
export function scheduleDrawing(owner: object, draw: () => void): void {
  queue.set(owner, draw);
  if (waitingDrawings.peek()) return;
  waitingDrawings.value = true;
  // Without wasm there is no figure either; the run reports why.
  wasm.then(tick, () => {});
}
