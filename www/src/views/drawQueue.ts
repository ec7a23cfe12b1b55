// Figures are drawn one to a task, so that a burst of them never blocks a drag.

import { computed, type ReadonlySignal, signal } from '@preact/signals';

/** Chromium blocks the page while a canvas is drawn more often than this between two frames of a slow screen. */
const MOST_PER_FRAME = 2;

const drawnThisFrame = new Map<object, number>();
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

/** A hidden tab has no frames to wait for. */
function mayDraw(owner: object): boolean {
  return document.hidden || (drawnThisFrame.get(owner) ?? 0) < MOST_PER_FRAME;
}

function countDrawing(owner: object): void {
  if (drawnThisFrame.size === 0) {
    requestAnimationFrame(() => {
      drawnThisFrame.clear();
      tick();
    });
  }
  drawnThisFrame.set(owner, (drawnThisFrame.get(owner) ?? 0) + 1);
}

document.addEventListener('visibilitychange', tick);

ticks.port1.onmessage = () => {
  const next = [...queue].find(([owner]) => mayDraw(owner));
  if (!next) return;
  const [owner, draw] = next;
  queue.delete(owner);
  countDrawing(owner);
  try {
    draw();
  } finally {
    if (queue.size > 0) tick();
    else draining.value = false;
  }
};

/** A newer drawing for the same `owner` replaces one that still waits. */
export function scheduleDrawing(owner: object, draw: () => void): void {
  queue.set(owner, draw);

  draining.value = true;
  tick();
}
