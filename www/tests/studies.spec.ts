import { readFileSync } from 'node:fs';
import { caption, distance, expect, fixture, metric, open, settled, test, type } from './support.ts';

const targets = JSON.parse(readFileSync(fixture('targets.json'), 'utf8'));

for (const [id, ranges] of Object.entries<Record<string, (number | string | null)[]>>(targets)) {
  test(`${id} meets its targets on another seed, draws every figure and fits a phone`, async ({ page }) => {
    await open(page, `/study/${id}`);
    const onDemand = page.getByRole('button', { name: 'Run the full scans' });

    await type(page, 'Seed', 2024);
    if (await onDemand.count()) await onDemand.click();
    await settled(page);
    for (const [key, [low, high]] of Object.entries(ranges)) {
      if (typeof low === 'string') expect(await metric(page, key), key).toBeGreaterThan(await metric(page, low));
      else expect(await metric(page, key), key).toBeGreaterThanOrEqual(low);
      expect(await metric(page, key), key).toBeLessThanOrEqual(high ?? Infinity);
    }
    await expect(page.locator('[data-figure]:not([data-fresh=yes])')).toHaveCount(0);
    const colours = await page
      .locator('[data-figure] canvas:not(.turnable)')
      .evaluateAll((canvases: HTMLCanvasElement[]) =>
        canvases.map(
          (canvas) =>
            new Set(
              new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer),
            ).size,
        ),
      );
    expect(Math.min(...colours)).toBeGreaterThan(50);
    await page.setViewportSize({ width: 390, height: 844 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
}

test('the Wiener study’s 3-D view names the peaks that its flat map is scored by', async ({ page }) => {
  await page.goto('./#/study/wiener');
  await expect(caption(page, 'head')).toContainText('peaks at');
  const peaks = [...(await caption(page, 'head').textContent()).matchAll(/\((.+?)\)/g)].map(([, text]) =>
    text.split(', ').map(Number),
  );
  const misses = /miss by (\d+) and (\d+)/.exec(await caption(page, 'map-similarity').textContent()).slice(1);
  for (const [index, miss] of misses.entries()) {
    const source = await Promise.all(
      ['x', 'y', 'z'].map(async (axis) => Number(await page.getByLabel(`Source ${'xy'[index]}, ${axis}`).inputValue())),
    );
    expect(Math.abs(distance(peaks[index], source) - Number(miss))).toBeLessThan(1);
  }
});
