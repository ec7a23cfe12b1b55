import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../../scripts/lib/server.mjs';
import { button, expect, fixture, open, settled, test } from './support.ts';

const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const STUDIES = ['coherent', 'eigenspace', 'deep-sss', 'wiener', 'eeg-contrast'].map((id) => `/study/${id}`);

test('axe finds no serious issue on any page, light or dark, and every figure has a summary', async ({ page }) => {
  test.slow();
  for (const path of [
    ...STUDIES,
    '/workbench',
    '/exercises',
    '/exercises/out-of-step',
    '/exercises/hidden',
    '/glossary',
    '/study/arena',
  ]) {
    if (path === '/study/arena') {
      // Its first column shows all that its table has.
      await page.goto(`./#${path}`);
      await page.getByLabel('Challenge').selectOption('single');
      await expect(page.locator('[data-metric=single_lcmv_mm]')).toBeVisible({ timeout: 60_000 });
    } else await open(page, path);
    if (path === '/workbench') await button(page, 'Make an exercise').click();
    await page.locator('details.group').evaluateAll((groups: HTMLDetailsElement[]) => {
      for (const group of groups) group.open = true;
    });
    await expect(page.locator('figcaption:empty')).toHaveCount(0);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const { violations } = await page.evaluate<{ violations }>(`${axe}; axe.run()`);
      const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
      expect.soft(serious.map(({ id, nodes }) => `${path} ${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
    }
  }
});

test('the tour shows once, and a term opens its meaning', async ({ page }) => {
  await open(page, '');
  await button(page, 'Take the tour').click();
  await expect(page.locator('[data-toured]')).toHaveAttribute('data-figure', 'map-point');
  await button(page, 'Skip').click();
  await page.reload();
  await button(page, 'beamformer').press('Enter');
  await expect(page.locator('.definition:popover-open')).toContainText('weighting of the sensors');
  await expect(page.locator('.tour')).toHaveCount(0);
});

test('the site works without a connection after one visit, and updates when it changes', async ({ browser }) => {
  const folder = mkdtempSync(join(tmpdir(), 'dipolab-site-'));
  cpSync(fixture('../../www/dist'), folder, { recursive: true });
  const first = await serve(folder, 0);
  const page = await browser.newPage({ serviceWorkers: 'allow' });
  await page.goto(`${first.url}#/glossary`);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  first.close();
  await page.goto(`${first.url}#/exercises/hidden`);
  await page.reload();
  await settled(page);

  const change = (name: string, from: string, to: string) =>
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
  change('service-worker.js', "VERSION = '", "VERSION = 'next");
  change('index.html', '<body>', '<body data-version="next">');
  const second = await serve(folder, Number(new URL(first.url).port));
  await page.reload();
  await button(page, 'Update').click();
  await expect(page.locator('body')).toHaveAttribute('data-version', 'next');
  await settled(page);
  await page.close();
  second.close();
  rmSync(folder, { recursive: true });
});
