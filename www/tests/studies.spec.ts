import { readFileSync } from 'node:fs';
import {
  button,
  caption,
  choose,
  distance,
  expect,
  fixture,
  metric,
  open,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

const targets = JSON.parse(readFileSync(fixture('targets.json'), 'utf8'));

for (const [id, ranges] of Object.entries<Record<string, (number | string | null)[]>>(targets)) {
  const tag = id === 'wiener' ? ' @webgl' : '';
  test(`${id} meets its targets on another seed, draws every figure and fits a phone${tag}`, async ({ page }) => {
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

test('the Wiener study’s 3-D view names the peaks that its flat map is scored by @webgl', async ({ page }) => {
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

test('the Realistic switch adds its column, and says where the truth is still used', async ({ page }) => {
  await open(page, '/study/eigenspace');
  await expect(page.locator('.intro')).toContainText('Sekihara');
  const ideal = await metric(page, 'correlation_mv');
  await page.getByLabel('Realistic').check();
  await settled(page);
  await expect(page.getByRole('columnheader', { name: 'Realistic' })).toBeVisible();
  expect(await metric(page, 'ideal_correlation_mv')).toBe(ideal);
  expect(await metric(page, 'correlation_mv')).toBeLessThan(ideal);
  const cells = page.locator('tr', { has: page.locator('[data-metric=correlation_mv]') }).locator('.truth');
  await expect(cells).toHaveText([/place and direction/, /number of peaks/]);
  await choose(page, 'Set-up', 'Simulated tibial nerve');
  await settled(page);
  await expect(page.getByLabel('Realistic')).toBeChecked();
});

test('the arena fills in live, and a cell opens in the workbench with its score', async ({ page }) => {
  await page.goto('./#/study/arena');
  await choose(page, 'Sensors', 'EEG, 64 electrodes');
  await page.getByRole('spinbutton', { name: 'Runs of each' }).fill('1');
  await page.keyboard.press('Tab');
  await expect(page.locator('[data-metric=single_lcmv_mm]')).toBeVisible({ timeout: 60_000 });
  await expect(page.locator('.arena .waiting').last()).toBeVisible();
  await settled(page);
  await expect(page.locator('.arena .waiting')).toHaveCount(0);
  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const score = await metric(page, 'coherent_champagne_mm');
  await button(page, /Champagne, coherent pair/).click();
  await expect(page).toHaveURL(/workbench/);
  await expect(page.locator('[data-metric=matched_error_mm]')).toBeVisible({ timeout: 60_000 });
  await settled(page);
  expect(await metric(page, 'matched_error_mm')).toBeCloseTo(score, 3);
});

test('a study in two parts is ready only with both, and an error or a cancel ends both', async ({ page }) => {
  await page.goto('./#/study/coherent');
  const [main, last] = [page.locator('main'), page.locator('[data-figure=close-pair]')];
  await button(page, 'Cancel').click();
  await expect(page.locator('.status')).toContainText('Cancelled');
  await page.waitForTimeout(1000);
  await expect(last).toHaveAttribute('data-fresh', 'none');

  await button(page, 'Run again').click();
  await settled(page);
  expect(await last.getAttribute('data-fresh')).toBe('yes');
  expect(page.workers().filter((own) => own.url().includes('lab.worker'))).toHaveLength(2);

  const [second, stale] = [await unfold(page, 'Source 2'), page.locator('.metric.stale')];
  await expect(stale).toHaveCount(0);
  await type(second, 'Position, z', 45);
  await button(page, 'Cancel').click();
  await expect(stale.first()).toHaveCSS('opacity', '0.45');

  await type(second, 'Position, z', 150);
  await expect(main).toHaveAttribute('data-state', 'error');
  await expect(last).toHaveAttribute('data-dimmed', 'true');
});
