// Large jobs in the browser.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mapDifference } from '../lib/maps.mjs';
import { freshPage, median, medianStages, tabMegabytes, timeOpening, WORKBENCH } from './measure.mjs';

/** @typedef {import('./measure.mjs').Browser} Browser */

const SOURCE = {
  position_mm: [-40, 0, 80],
  orientation: [0, 1, 0],
  amplitude_nam: 50,
  waveform: { kind: 'sine', frequency_hz: 10, phase_deg: 0 },
};

/** @param {Browser} browser @param {string} url @param {string} folder */
async function wholeHead(browser, url, folder) {
  const page = await freshPage(browser);
  await page.goto(`${url}dist/${WORKBENCH}`);
  const times = [];
  const stages = [];
  // Without a scenario the page would plan an analysis of its own, which is not MNE-Python's job.
  const job = { version: 1, data: {}, analysis: { method: { kind: 'lcmv' } } };
  // Each opening is a new file to the page, so nothing is reused.
  for (let repeat = 0; repeat < 7; repeat++) {
    times.push(await timeOpening(page, job, join(folder, 'bench-ave.fif')));
    stages.push(
      await page.evaluate(
        () => /** @type {PerformanceMeasure} */ (performance.getEntriesByName('dipolab-workbench')[0]).detail.stages_ms,
      ),
    );
  }
  await page.click('.menu summary');
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('Map as CSV').click()]);
  const difference = mapDifference(readFileSync(await saved.path()), readFileSync(join(folder, 'mne-map.csv')));
  await page.close();
  return { whole_head_ms: median(times), whole_head_stages_ms: medianStages(stages), map_difference: difference };
}

/** @param {Browser} browser @param {string} url */
async function kernel(browser, url) {
  const page = await freshPage(browser);
  await page.goto(`${url}public/scenario.schema.json`);
  const [scan, product] = await page.evaluate(async (folder) => {
    const module = await import(`${folder}dipolab.js`);
    await module.default({ module_or_path: `${folder}dipolab_bg.wasm` });
    return [...module.kernelRates()];
  }, `${url}wasm/`);
  await page.close();
  return { scan_gflops: scan, plain_product_gflops: product };
}

/** The time and the tab's memory for one scenario on a new page. @param {Browser} browser @param {string} url @param {object} simulation @param {object} analysis */
async function scenario(browser, url, simulation, analysis) {
  const page = await freshPage(browser);
  await page.goto(`${url}dist/${WORKBENCH}`);
  const ms = await timeOpening(page, { version: 1, simulation: { sensors: 'neuromag306', ...simulation }, analysis });
  // A wasm memory never shrinks, so this is also the peak.
  const megabytes = await tabMegabytes(browser);
  await page.close();
  return { ms, megabytes };
}

/** @param {Browser} browser @param {string} url @param {string} folder */
export async function jobs(browser, url, folder) {
  /** @param {number} step_mm */
  const grid = (step_mm) => scenario(browser, url, {}, { space: { kind: 'ball', step_mm, radius_mm: 80 } });
  const [coarse, fine] = [await grid(4), await grid(2)];
  const cortex = await scenario(
    browser,
    url,
    { head: { kind: 'overlapping_spheres' }, sources: [SOURCE] },
    {
      space: { kind: 'cortex', fine: true },
      method: { kind: 'minimum_norm', prior: { kind: 'similarity', reach_mm: 35, exponent: 2 } },
    },
  );
  const boundary = await scenario(
    browser,
    url,
    { sensors: 'eeg1010', head: { kind: 'boundary_elements' }, sources: [SOURCE] },
    { space: { kind: 'brain', step_mm: 25 } },
  );
  return {
    ...(await wholeHead(browser, url, folder)),
    ...(await kernel(browser, url)),
    grid_4_mm_ms: coarse.ms,
    grid_2_mm_ms: fine.ms,
    grid_2_mm_mb: fine.megabytes,
    fine_cortex_ms: cortex.ms,
    fine_cortex_mb: cortex.megabytes,
    three_shells_ms: boundary.ms,
  };
}
