// Larger text, for the back of a lecture hall. Charts follow the size of the text around them.

import { effect } from '@preact/signals';
import { Kept } from './storage.ts';

export const isProjecting: Kept<boolean> = new Kept('projector', (stored) => stored === true);

export const toggleProjector = (): void => isProjecting.update((old) => !old);

effect(() => {
  document.documentElement.toggleAttribute('data-projector', isProjecting.value);
});
