// The work for one frame of a drag or a film: the worker's time, and the processor's time on the main thread. There,
// script, style and layout are told apart from the whole, since without a GPU that thread paints the canvases too.

import { freshPage, medianStages, ready, timeOpening, WORKBENCH } from './measure.mjs';

const FRAMES = 40;

/** @param {import('./measure.mjs').Page} page @param {string} request its kind @param {(frame: number) => Promise<void>} advance */
async function workPerFrame(page, request, advance) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const spentMs = async () => {
    const { metrics } = await devtools.send('Performance.getMetrics');
    const ms = (/** @type {string} */ kind) =>
      1000 * (metrics.find(({ name }) => name === `${kind}Duration`)?.value ?? Number.NaN);
    return { page: ms('Script') + ms('RecalcStyle') + ms('Layout'), painted: ms('Task') };
  };
  const frames = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    const before = await spentMs();
    const answered = page.evaluate(async (name) => {
      /** @type {PerformanceMeasure} */
      const run = await new Promise((resolve) => {
        const observer = new PerformanceObserver((list) => {
          const [entry] = list.getEntriesByName(name);
          if (!(entry instanceof PerformanceMeasure)) return;
          observer.disconnect();
          resolve(entry);
        });
        observer.observe({ type: 'measure' });
      });
      for (let wait = 0; wait < 3; wait++) await new Promise(requestAnimationFrame);
      return run.detail.worker_ms;
    }, `dipolab-${request}`);
    await advance(frame);
    const [worker, after] = [await answered, await spentMs()];
    frames.push({ worker, page: after.page - before.page, 'page and painting': after.painted - before.painted });
  }
  await page.close();
  return medianStages(frames);
}

/** @param {import('./measure.mjs').Browser} browser @param {string} url */
async function door(browser, url) {
  const page = await freshPage(browser);
  await page.goto(url);
  await page.waitForSelector('[data-fine=true]');
  await ready(page);
  const box = await page.locator('.handle.carry').boundingBox();
  if (!box) throw new Error('The front door has no handle.');
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  return workPerFrame(page, 'door', (frame) => page.mouse.move(x + 5 + 2 * frame, y + 5 + frame));
}

/** @param {import('./measure.mjs').Browser} browser @param {string} url */
async function film(browser, url) {
  const page = await freshPage(browser);
  await page.goto(`${url}${WORKBENCH}`);
  const analysis = { method: { kind: 'lcmv' }, explore: { kind: 'film' } };
  await timeOpening(page, { version: 1, simulation: { sensors: 'neuromag306' }, analysis });
  await page.locator('[data-figure=film-axial]').scrollIntoViewIfNeeded();
  await page.getByLabel('Frame', { exact: true }).focus();
  await page.keyboard.press('Home');
  await page.waitForTimeout(1000);
  return workPerFrame(page, 'explore', () => page.keyboard.press('ArrowRight'));
}

/** @param {import('./measure.mjs').Browser} browser @param {string} url */
export async function frames(browser, url) {
  return { door_frame_ms: await door(browser, url), film_frame_ms: await film(browser, url) };
}
