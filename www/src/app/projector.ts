// Larger text, for the back of a lecture hall. Charts follow the size of the text around them.

import { effect, type Signal, signal } from '@preact/signals';
import { load, store } from './storage.ts';

export const isProjecting: Signal<boolean> = signal(load('projector') === true);

export function toggleProjector(): void {
  isProjecting.value = !isProjecting.value;
  store('projector', isProjecting.value);
}

effect(() => {
  document.documentElement.toggleAttribute('data-projector', isProjecting.value);
});
