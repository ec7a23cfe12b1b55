// What a student does in an exercise.

import type { Locator } from '@playwright/test';
import { valuesFor } from './bench.ts';
import { button, expect } from './support.ts';

export async function predict(panel: Locator, option: string) {
  await panel.getByRole('radio', { name: option, exact: true }).check();
  await button(panel, 'Now try it').click();
}

/** Sets the knobs that `moves` names, puts the others back to their start, and waits for the answer. */
export async function move(scope: Locator, setup, moves) {
  await scope.locator('.live').evaluate(
    async (live: HTMLElement, values) => {
      for (const [index, value] of values.entries()) {
        const input = live.querySelector<HTMLInputElement>(`[data-setting="knobs[${index}]"] :is(input, select)`);
        input.value = String(value);
        input.dispatchEvent(new Event('change', { bubbles: true }));
      }
      do await new Promise((resolve) => setTimeout(resolve, 5));
      while (live.dataset.live === 'busy');
    },
    valuesFor(setup, moves),
  );
}

export async function finish(panel: Locator) {
  await button(panel, 'Finish, and compare with ours').click();
  await expect(panel.locator('.solved')).toBeVisible();
}
