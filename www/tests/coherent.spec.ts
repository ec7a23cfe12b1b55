import { button, caption, drag, expect, figure, metric, open, settled, test, type, unfold } from './support.ts';

test('a quarter cycle ends the cancellation', async ({ page }) => {
  await open(page, '/study/coherent');
  await expect(caption(page, 'map-none')).not.toContainText('miss by 0 and 0');
  await type(page, 'Phase of source 2', 90);
  await expect(caption(page, 'map-none')).toContainText('miss by 0 and 0');
  await expect(caption(page, 'waveforms')).toContainText(/none 9\d %/);
});

test('a source moves by pointer and by keyboard, and the map follows', async ({ page }) => {
  await open(page, '/study/coherent');
  const source = await unfold(page, 'Source 1');
  const handle = figure(page, 'map-point').getByRole('button', { name: /^Source 1/ });
  const picture = () =>
    figure(page, 'map-point')
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();
  await handle.press('Shift+ArrowUp');
  await expect(source.getByLabel('Position, x')).toHaveValue('-5');
  await drag(page, handle, 0, -60);
  await settled(page);
  expect(Number(await source.getByLabel('Position, x').inputValue())).toBeGreaterThan(10);
  expect(await picture()).not.toBe(before);
  expect(await metric(page, 'error_point_mm')).toBeLessThan(7.1);
});

test('a source outside the conductor is explained beside its control, and nothing is lost', async ({ page }) => {
  await open(page, '/study/coherent');
  const source = await unfold(page, 'Source 2');
  await type(source, 'Position, z', 150);
  await settled(page, 'error');
  await expect(source.locator('.fault')).toContainText('outside the conductor');
  await expect(caption(page, 'map-point')).toContainText('Peaks miss');
  await button(page, 'Reset').click();
  await settled(page);
});
