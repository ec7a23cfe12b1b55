// How the page feels: the first visit, and moving a source.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { dist } from '../lib/site.mjs';
import { freshPage, median, ready, tabMegabytes, timeOpening } from './measure.mjs';

/** @typedef {import('./measure.mjs').Browser} Browser */
/** @typedef {import('./measure.mjs').Page} Page */

/** Runs in the page. Every chart has labels, so writing one marks a drawing. */
function announceDrawings() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (...args) {
    dispatchEvent(new Event(`drawn ${this.canvas.closest('[data-figure]')?.getAttribute('data-figure')}`));
    fillText.apply(this, args);
  };
  addEventListener('drawn map-none', () => performance.mark('first-map'), { once: true });
}

/** @param {Browser} browser @param {string} url */
async function watchedPage(browser, url) {
  const page = await freshPage(browser);
  await page.addInitScript(announceDrawings);
  /** @type {Set<string>} */
  const requested = new Set();
  page.context().on('request', (request) => requested.add(request.url()));
  await page.goto(url);
  await ready(page);
  return { page, requested };
}

/**
 * Moves source 1 to a new place `steps` times. Gives the median time from a key until each of `maps` is drawn again,
 * and the longest task.
 * @param {Page} page @param {string[]} maps @param {number} steps
 */
async function moveSource(page, maps, steps) {
  const { times, tasks } = await page.evaluate(
    async ({ maps, steps }) => {
      /** @type {number[][]} */
      const times = [];
      const tasks = [0];
      const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
      observer.observe({ type: 'longtask' });
      for (let step = 0; step < steps; step++) {
        // Round a square of 24 places, which is more than any cache holds.
        const key = ['ArrowUp', 'ArrowLeft', 'ArrowDown', 'ArrowRight'][Math.floor(step / 6) % 4];
        const start = performance.now();
        const drawings = maps.map(async (id) => {
          await new Promise((resolve) => addEventListener(`drawn ${id}`, resolve, { once: true }));
          await new Promise((resolve) => setTimeout(resolve));
          return performance.now() - start;
        });
        const handle = document.querySelector(`[data-figure=${maps[0]}] [aria-label^="Source 1"]`);
        handle?.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
        times.push(await Promise.all(drawings));
      }
      observer.disconnect();
      return { times, tasks };
    },
    { maps, steps },
  );
  return {
    ms: maps.map((_, map) => median(times.map((step) => step[map] ?? Number.NaN))),
    longestTask: Math.max(...tasks),
  };
}

/** The tab's memory once the run has ended and its garbage is gone. @param {Browser} browser @param {Page} page */
async function settledMegabytes(browser, page) {
  await ready(page);
  const session = await page.context().newCDPSession(page);
  await session.send('Memory.simulatePressureNotification', { level: 'critical' });
  await page.requestGC();
  await page.waitForTimeout(2000);
  return tabMegabytes(browser);
}

/** @param {Browser} browser @param {string} url */
export async function interaction(browser, url) {
  const { page, requested } = await watchedPage(browser, url);
  const files = [...requested]
    .filter((address) => address.startsWith(url))
    .map((address) => readFileSync(join(dist, address.slice(url.length) || 'index.html')));
  /** @param {(bytes: Buffer) => Buffer} compress */
  const kilobytes = (compress) => files.reduce((sum, bytes) => sum + compress(bytes).length, 0) / 1000;
  const firstMap = await page.evaluate(() => performance.getEntriesByName('first-map')[0]?.startTime);
  const maps = ['map-none', 'map-cluster'];
  const coherent = await moveSource(page, maps, 240);
  const megabytes = [await settledMegabytes(browser, page)];
  for (const _ of [1, 2]) {
    await moveSource(page, maps, 1008);
    megabytes.push(await settledMegabytes(browser, page));
  }
  await page.close();

  const workbench = (await watchedPage(browser, `${url}#/workbench`)).page;
  await timeOpening(workbench, { version: 1, seed: 2, simulation: { sensors: 'neuromag306' } });
  const wholeHead = await moveSource(workbench, ['axial', 'sagittal'], 48);
  await workbench.close();
  return {
    first_visit_gzip_kb: kilobytes((bytes) => gzipSync(bytes, { level: 9 })),
    first_visit_brotli_kb: kilobytes(brotliCompressSync),
    first_map_ms: firstMap,
    coherent_move_ms: coherent.ms[0],
    coherent_move_all_maps_ms: coherent.ms[1],
    whole_head_move_ms: wholeHead.ms[1],
    // The browser reports only tasks of 50 ms or more.
    longest_task_ms: Math.max(coherent.longestTask, wholeHead.longestTask),
    before_1000_reruns_mb: megabytes[0],
    after_1000_reruns_mb: megabytes[1],
    after_2000_reruns_mb: megabytes[2],
  };
}
