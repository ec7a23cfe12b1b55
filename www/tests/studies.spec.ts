import { readFileSync } from 'node:fs';
import { expect, fixture, metric, open, settled, test, type } from './support.ts';

const targets = JSON.parse(readFileSync(fixture('targets.json'), 'utf8'));

for (const [id, ranges] of Object.entries<Record<string, (number | null)[]>>(targets)) {
  test(`${id} meets its targets on two seeds, draws every figure and fits a phone`, async ({ page }) => {
    await open(page, `/study/${id}`);
    for (const seed of [1, 2024]) {
      await type(page, 'Seed', seed);
      await settled(page);
      for (const [key, [low, high]] of Object.entries(ranges)) {
        expect(await metric(page, key), key).toBeGreaterThanOrEqual(low ?? -Infinity);
        expect(await metric(page, key), key).toBeLessThanOrEqual(high ?? Infinity);
      }
    }
    await expect(page.locator('[data-figure]:not([data-fresh=yes])')).toHaveCount(0);
    const colours = await page
      .locator('[data-figure] canvas')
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
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
}
