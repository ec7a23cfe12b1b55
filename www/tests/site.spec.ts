import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../../scripts/lib/server.mjs';
import { OLDEST_BROWSERS } from '../src/lab/browsers.ts';
import { expectAccessible } from './accessibility.ts';
import { button, expect, fixture, open, settled, test } from './support.ts';

const dist = fixture('../../www/dist');

// The front door, the workbench, the studies and the game are checked by the tests that load them anyway.
test('the pages of the course and the lists are accessible, and a term opens its meaning', async ({ page }) => {
  for (const path of [
    '/course',
    '/course/4',
    '/lecturers',
    '/papers',
    '/exercises',
    '/exercises/out-of-step',
    '/glossary',
    '/credits',
  ]) {
    await open(page, path);
    await expectAccessible(page);
  }
  await open(page, '/course/9');
  await button(page, 'beamformer').first().press('Enter');
  await expect(page.locator('.definition:popover-open')).toContainText('weighting of the sensors');
});

test('the credits hold every licence of the data, whole', async ({ page }) => {
  await open(page, '/credits');
  const shown = await page.locator('.licence').allTextContents();
  const names = readdirSync(fixture('../../assets')).filter((name) => name.startsWith('LICENSE'));
  expect(names.length).toBe(4);
  for (const name of names) expect(shown).toContain(readFileSync(fixture(`../../assets/${name}`), 'utf8'));
  expect(readFileSync(join(dist, 'libraries.txt'), 'utf8')).toContain('three.js authors');
});

test('the README names the oldest browsers, and the styles are rewritten for them', () => {
  const readme = readFileSync(fixture('../../README.md'), 'utf8');
  for (const browser of Object.entries(OLDEST_BROWSERS)) expect(readme).toContain(browser.join(' '));
  const sheet = readdirSync(join(dist, 'assets')).find((name) => /^index.*css$/.test(name));
  // Colours by theme, and nested rules, came later.
  expect(readFileSync(join(dist, 'assets', sheet), 'utf8')).not.toMatch(/light-dark\(|&/);
});

test('in a frame from another origin there is no menu, and students hear what becomes of their answers', async ({
  browser,
  site,
}) => {
  const folder = mkdtempSync(join(tmpdir(), 'dipolab-course-'));
  const frame = `<iframe width="1200" height="800" src="${site}#/exercises/out-of-step"></iframe>`;
  writeFileSync(join(folder, 'index.html'), frame);
  const course = await serve(folder, 0);
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(course.url);
  const inner = page.frameLocator('iframe');
  await expect(inner.locator('.storage')).toContainText('stored apart');
  await expect(inner.locator('.masthead')).toHaveCount(0);

  // Storage fills up, or is withdrawn, while the student works.
  await page.frames()[1].evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new Error('full');
    };
  });
  await inner.getByRole('radio').first().check();
  await expect(inner.locator('.storage')).toContainText('will not store your answers');
  await page.goto(`${site}#/exercises/out-of-step`);
  await settled(page);
  await expect(page.locator('.storage')).toHaveCount(0);
  await page.close();
  course.close();
  rmSync(folder, { recursive: true });
});

test('the site works offline, offers a new version even in error, and takes it on a reload', async ({ browser }) => {
  const folder = mkdtempSync(join(tmpdir(), 'dipolab-site-'));
  cpSync(dist, folder, { recursive: true });
  const first = await serve(folder, 0);
  const page = await browser.newPage({ serviceWorkers: 'allow' });
  await page.goto(`${first.url}#/glossary`);
  await expect(page.locator('.footer')).toContainText('Ready for offline use');
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  first.close();
  await page.goto(`${first.url}#/exercises/hidden`);
  await page.reload();
  await settled(page);

  const change = (name: string, from: RegExp, to: string) =>
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
  const release = (version: string) => {
    change('service-worker.js', /VERSION = '/, `VERSION = '${version}`);
    change('index.html', /<body[^>]*>/, `<body data-version="${version}">`);
  };
  release('second');
  const second = await serve(folder, Number(new URL(first.url).port));
  await page.keyboard.press('Tab');
  await page.goto(`${first.url}#/exercises/shared?s=2.abc`);
  await settled(page, 'error');
  await expect(page.locator('.notice.problem')).toContainText('Reload the page to update');
  await button(page, 'Update').click();
  await expect(page.locator('body')).toHaveAttribute('data-version', 'second');

  await settled(page, 'error');
  release('third');
  await page.reload();
  await expect(page.locator('body')).toHaveAttribute('data-version', 'third');
  await page.close();
  second.close();
  rmSync(folder, { recursive: true });
});
