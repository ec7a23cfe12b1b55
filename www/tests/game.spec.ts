import { expectAccessible } from './accessibility.ts';
import { button, expect, metric, open, settled, test, type } from './support.ts';

test('the hidden source is the same for a seed, and is scored in millimetres once revealed', async ({ page }) => {
  await open(page, '/exercises/hidden?seed=5');
  await expect(page.locator('main')).toContainText('not for exams');
  await expect(page.locator('[data-metric=error_mm]')).toHaveCount(0);
  await expectAccessible(page);
  await button(page, 'Score and reveal').click();
  await settled(page);
  const truth = /at \((.*)\) mm/
    .exec(await page.getByRole('status').textContent())[1]
    .split(', ')
    .map(Number);
  expect(await metric(page, 'error_mm')).toBeCloseTo(Math.hypot(truth[0], truth[1] - 10, truth[2] - 80));
  await page.goto('./#/exercises/hidden?seed=5&guess_mm=0,0,190&revealed=true');
  await settled(page, 'error');
  await expect(page.locator('main')).not.toContainText('It was at');
  await expect(button(page, 'Score and reveal')).toBeDisabled();
  for (const [axis, value] of truth.entries()) await type(page, `Your guess, ${'xyz'[axis]}`, value);
  await button(page, 'Score and reveal').click();
  await expect.poll(() => metric(page, 'error_mm')).toBeLessThan(0.01);
});
