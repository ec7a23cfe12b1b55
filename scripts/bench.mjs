// Dipolab in headless Chromium beside MNE-Python, on the same data in the same run.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHROMIUM_FLAGS, chromium } from './lib/browsers.mjs';
import { PYTHON_REMEDY, pythonScripts, pythonWith } from './lib/python.mjs';
import { serve } from './lib/server.mjs';
import { announce, output, stop } from './lib/shell.mjs';
import { buildSite, dist } from './lib/site.mjs';

/** Values scaled to a peak of 1. @param {string} path */
function readMap(path) {
  const values = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[3]));
  const peak = values.reduce((a, b) => Math.max(a, b));
  return values.map((value) => value / peak);
}

buildSite();
const folder = mkdtempSync(join(tmpdir(), 'dipolab-bench-'));
announce('MNE-Python');
const python = pythonWith('reference') ?? stop(PYTHON_REMEDY);
const mne = JSON.parse(output(python, [join(pythonScripts, 'bench_mne.py'), folder]) ?? stop('MNE-Python failed.'));

announce('Chromium');
const server = await serve(dist, 0);
const browser = await (await import('@playwright/test')).chromium.launch({
  executablePath: chromium(),
  args: CHROMIUM_FLAGS,
});
const page = await browser.newPage();
await page.goto(`${server.url}#/workbench`);
const times = [];
for (let repeat = 0; repeat < 5; repeat++) {
  await page.waitForSelector('main[data-state=ready]');
  await page.evaluate(() => performance.clearMeasures());
  // Each opening is a new file to the page, so nothing is reused.
  await page.setInputFiles('input[type=file]', join(folder, 'bench-ave.fif'));
  const measure = await page.waitForFunction(() => performance.getEntriesByName('dipolab-run')[0]?.duration, null, {
    polling: 200,
  });
  times.push(Number(await measure.jsonValue()));
}
const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('Save map as CSV').click()]);
const [ours, theirs] = [readMap(await saved.path()), readMap(join(folder, 'mne-map.csv'))];
await browser.close();
server.close();
rmSync(folder, { recursive: true });

const ms = times.sort((a, b) => a - b)[2] ?? Number.NaN;
const difference = ours.reduce((most, value, at) => Math.max(most, Math.abs(value - (theirs[at] ?? 0))), 0);
console.log(`${ours.length} voxels: MNE-Python ${mne.whole_head_ms.toFixed(0)} ms, Chromium ${ms.toFixed(0)} ms`);
console.log(
  `${(mne.whole_head_ms / ms).toFixed(1)} times as fast; the maps differ by at most ${difference.toExponential(1)} of the peak`,
);
if (!(difference < 0.01)) stop('The two maps do not agree.');
