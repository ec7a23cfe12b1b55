// What the parts of the benchmark share.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { output } from '../lib/shell.mjs';

/** @typedef {import('@playwright/test').Browser} Browser */
/** @typedef {import('@playwright/test').Page} Page */

/** The workbench without anatomy, whose loading would count towards a job. */
export const WORKBENCH = '#/workbench?example=sphere';

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** A first visit: no cache, no stored work. @param {Browser} browser */
export async function freshPage(browser) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 }, serviceWorkers: 'block' });
  page.setDefaultTimeout(60_000);
  return page;
}

/** @param {Page} page */
export async function ready(page) {
  const main = await page.waitForSelector('main:not([data-state=busy])');
  if ((await main.getAttribute('data-state')) === 'error') throw new Error(await page.locator('.status').innerText());
}

/**
 * Opens a scenario on the workbench, with its recording if it has one, and gives the time of the run that follows.
 * @param {Page} page @param {object} scenario @param {string[]} paths
 */
export async function timeOpening(page, scenario, ...paths) {
  await ready(page);
  await page.evaluate(() => performance.clearMeasures());
  await page.setInputFiles('input[type=file]', [
    ...paths.map((path) => ({
      name: basename(path),
      mimeType: 'application/octet-stream',
      buffer: readFileSync(path),
    })),
    { name: 'bench.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(scenario)) },
  ]);
  const duration = () => performance.getEntriesByName('dipolab-workbench')[0]?.duration;
  const ms = Number(await (await page.waitForFunction(duration, null, { polling: 200 })).jsonValue());
  await ready(page);
  return ms;
}

/** The resident memory of the largest tab, its workers included. NaN without `ps`. @param {Browser} browser */
export async function tabMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const tabs = processInfo.filter(({ type }) => type === 'renderer');
  return Math.max(...tabs.map(({ id }) => Number(output('ps', ['-o', 'rss=', '-p', String(id)])))) / 1000;
}

/** The median of each stage that takes a millisecond or more, the longest first. @param {Record<string, number>[]} runs */
export function medianStages(runs) {
  const stages = Object.keys(runs[0] ?? {}).map((name) => ({ name, ms: median(runs.map((run) => run[name] ?? 0)) }));
  const long = stages.filter(({ ms }) => ms >= 1).sort((a, b) => b.ms - a.ms);
  return Object.fromEntries(long.map(({ name, ms }) => [name, ms]));
}
