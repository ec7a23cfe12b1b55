// Moves a source by keyboard, and hears when its maps are drawn.

import { freshPage, median, ready } from './measure.mjs';

/** @typedef {import('./measure.mjs').Browser} Browser */
/** @typedef {import('./measure.mjs').Page} Page */

/** The first and the last map that a move redraws. */
export const COHERENT_MAPS = ['map-none', 'map-cluster'];
export const DOOR_MAPS = ['eeg', 'meg'];
export const SLICES = ['axial', 'sagittal'];

/** Runs in the page. Every chart has labels, so writing one marks a drawing. */
function announceDrawings() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (...args) {
    dispatchEvent(new Event(`drawn ${this.canvas.closest('[data-figure]')?.getAttribute('data-figure')}`));
    fillText.apply(this, args);
  };
  addEventListener('drawn meg', () => performance.mark('first-map'), { once: true });
}

/** @param {Browser} browser @param {string} url */
export async function watchedPage(browser, url) {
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
 * Moves source 1, or the front door's current, to a new place `steps` times. Gives the median time from a key until each of `maps` is drawn again,
 * and the longest task.
 * @param {Page} page @param {string[]} maps @param {number} steps
 */
export async function moveSource(page, maps, steps) {
  const { times, tasks } = await page.evaluate(
    async ({ maps, steps }) => {
      /** @type {number[][]} */
      const times = [];
      const tasks = [0];
      const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
      observer.observe({ type: 'longtask' });
      for (let step = 0; step < steps; step++) {
        // Round a square of 24 places, which is more than any cache holds.
        const key = ['ArrowDown', 'ArrowRight', 'ArrowUp', 'ArrowLeft'][Math.floor(step / 6) % 4];
        const start = performance.now();
        const drawings = maps.map(async (id) => {
          await new Promise((resolve) => addEventListener(`drawn ${id}`, resolve, { once: true }));
          await new Promise((resolve) => setTimeout(resolve));
          return performance.now() - start;
        });
        const handle = document.querySelector(`[data-figure=${maps[0]}] [aria-label^="Source 1"], .handle.carry`);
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
