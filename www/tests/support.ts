import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { serve } from '../../scripts/lib/server.mjs';
import { codeOf } from './links.ts';

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
export const fixture = (name: string) => at(`../../tests/fixtures/${name}`);
const recordings = process.env.DIPOLAB_RECORDINGS ?? at('../../../shared/recordings');

/** Skips the test where the real recordings are absent. */
export function recording(name: string) {
  test.skip(!existsSync(recordings), 'set DIPOLAB_RECORDINGS');
  return join(recordings, name);
}

/** WebGL is slow to emulate, so a test has it only with `@webgl` in its title. */
function refuseWebGl() {
  const original = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind: string, ...rest: unknown[]) {
    return kind.startsWith('webgl') ? null : original.call(this, kind, ...rest);
  };
}

/** Every test serves the site from a sub-path, and fails on an uncaught error or a request to another origin. */
export const test = base.extend<object, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await serve(at('..'), 0);
      await use(`${server.url}dist/`);
      server.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site),
  page: async ({ page, site }, use, { tags }) => {
    if (!tags.includes('@webgl')) await page.addInitScript(refuseWebGl);
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && problems.push(message.text()),
    );
    page.on(
      'request',
      (request) => /^http/.test(request.url()) && !request.url().startsWith(site) && problems.push(request.url()),
    );
    await use(page);
    expect(problems).toEqual([]);
  },
});

/** The workbench with a scenario's own defaults. */
export const SPHERE = '/workbench?example=sphere';
/** The same with another array. */
export const sphereWith = (sensors: string) =>
  `/workbench?s=${codeOf({ scenario: { version: 1, simulation: { sensors } }, view: { head_first: true } })}`;
/** The quickest workbench, for a test that does not look at its simulation. */
export const SMALL = sphereWith('magnes37');
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

export async function settled(page: Page, state = 'ready') {
  await expect(page.locator('main')).toHaveAttribute('data-state', state);
}

export async function open(page: Page, path: string) {
  await page.goto(`./#${path}`);
  await settled(page);
}

export async function metric(page: Page, key: string) {
  return Number(await page.locator(`[data-metric=${key}]`).getAttribute('data-value'));
}

/** What the command line prints. */
export function printed(...words: string[]) {
  return JSON.parse(execFileSync(process.env.DIPOLAB, words, { encoding: 'utf8', stdio: 'pipe' }));
}

/** Each metric that the page shows is one of `expected`, and has its value. */
export async function expectMetrics(page: Page, expected: Record<string, number>) {
  const shown = await page
    .locator('[data-metric]')
    .evaluateAll((all) => all.map(({ dataset }) => [dataset.metric, Number(dataset.value)] as const));
  expect(shown.length).toBeGreaterThan(3);
  const isOff = ([key, value]) => !(Math.abs(value - expected[key]) <= 1e-3 * Math.abs(value) + 1e-6);
  expect(shown.filter(isOff).map(([key, value]) => `${key}: ${value}, not ${expected[key]}`)).toEqual([]);
}

export async function peak(page: Page) {
  return Promise.all(['x', 'y', 'z'].map((axis) => metric(page, `peak_${axis}_mm`)));
}

export const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, axis) => value - b[axis]));
export const figure = (page: Page, id: string) => page.locator(`[data-figure=${id}]`);
export const caption = (page: Page, id: string) => figure(page, id).locator('figcaption');

export async function type(scope: Page | Locator, label: string, value: number) {
  const input = scope.getByRole('spinbutton', { name: label, exact: true });
  await input.fill(String(value));
  await input.press('Enter');
}

export async function choose(scope: Page | Locator, label: string, option: string) {
  await scope.getByRole('combobox', { name: label, exact: true }).selectOption({ label: option });
}

export async function unfold(page: Page, title: string) {
  const group = page.locator('details', { has: page.locator(`> summary:text-is("${title}")`) });
  if ((await group.getAttribute('open')) === null) await group.locator('> summary').click();
  return group;
}

export async function drag(page: Page, handle: Locator, dx: number, dy: number) {
  await handle.hover();
  const box = await handle.boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 + dx, box.y + box.height / 2 + dy, { steps: 8 });
  await page.mouse.up();
}

export async function openFiles(page: Page, ...files: string[]) {
  await page.locator('input[type=file]').setInputFiles(files);
  for (const file of files) await expect(page.locator('.chip', { hasText: file.split(/[\\/]/).pop() })).toBeVisible();
  await settled(page);
}

export async function saved(page: Page, button: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFileSync(await download.path());
}

export async function savedFromMenu(page: Page, name: string) {
  await page.locator('.menu summary').click();
  return saved(page, button(page, name));
}

export const button = (scope: Page | Locator, name: string) => scope.getByRole('button', { name, exact: true });

export { mapDifference } from '../../scripts/lib/maps.mjs';
export { expect };
