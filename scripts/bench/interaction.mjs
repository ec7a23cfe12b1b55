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
    const figure = this.canvas.closest('[data-figure]');
    if (/^(map-none|axial)$/.test(figure?.getAttribute('data-figure') ?? '')) dispatchEvent(new Event('map-drawn'));
    fillText.apply(this, args);
  };
  addEventListener('map-drawn', () => performance.mark('first-map'), { once: true });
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

/** Moves source 1 to a new place `steps` times. Gives the times from each key to the next map, and the longest task. @param {Page} page @param {number} steps */
function moveSource(page, steps) {
  return page.evaluate(async (count) => {
    const [times, tasks] = [[0].slice(1), [0]];
    const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
    observer.observe({ type: 'longtask' });
    for (let step = 0; step < count; step++) {
      // Round a square of 24 places, which is more than any cache holds.
      const key = ['ArrowUp', 'ArrowLeft', 'ArrowDown', 'ArrowRight'][Math.floor(step / 6) % 4];
      const handle = document.querySelector(':is([data-figure^=map], [data-figure=axial]) [aria-label^="Source 1"]');
      const drawn = new Promise((resolve) => addEventListener('map-drawn', resolve, { once: true }));
      const start = performance.now();
      handle?.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
      await drawn;
      await new Promise((resolve) => setTimeout(resolve));
      times.push(performance.now() - start);
    }
    observer.disconnect();
    return { times, longestTask: Math.max(...tasks) };
  }, steps);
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
  const coherent = await moveSource(page, 200);
  const before = await tabMegabytes(browser);
  await moveSource(page, 1000);
  const after = await tabMegabytes(browser);
  await page.close();

  const workbench = (await watchedPage(browser, `${url}#/workbench`)).page;
  await timeOpening(workbench, { version: 1, seed: 2, simulation: { sensors: 'neuromag306' } });
  const wholeHead = await moveSource(workbench, 24);
  await workbench.close();
  return {
    first_visit_gzip_kb: kilobytes((bytes) => gzipSync(bytes, { level: 9 })),
    first_visit_brotli_kb: kilobytes(brotliCompressSync),
    first_map_ms: firstMap,
    coherent_move_ms: median(coherent.times),
    whole_head_move_ms: median(wholeHead.times),
    // The browser reports only tasks of 50 ms or more.
    longest_task_ms: Math.max(coherent.longestTask, wholeHead.longestTask),
    before_1000_reruns_mb: before,
    after_1000_reruns_mb: after,
  };
}
