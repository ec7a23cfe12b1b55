// How the page feels: the first visit, and moving a source.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { dist } from '../lib/site.mjs';
import { timeOpening } from './measure.mjs';
import { COHERENT_MAPS, moveSource, SLICES, watchedPage } from './moves.mjs';

/** @param {import('./measure.mjs').Browser} browser @param {string} url */
export async function interaction(browser, url) {
  const { page, requested } = await watchedPage(browser, url);
  const files = [...requested]
    .filter((address) => address.startsWith(url))
    .map((address) => readFileSync(join(dist, address.slice(url.length) || 'index.html')));
  /** @param {(bytes: Buffer) => Buffer} compress */
  const kilobytes = (compress) => files.reduce((sum, bytes) => sum + compress(bytes).length, 0) / 1000;
  const firstMap = await page.evaluate(() => performance.getEntriesByName('first-map')[0]?.startTime);

  const coherent = await moveSource(page, COHERENT_MAPS, 240);
  await page.close();

  const workbench = (await watchedPage(browser, `${url}#/workbench`)).page;
  await timeOpening(workbench, { version: 1, seed: 2, simulation: { sensors: 'neuromag306' } });
  const wholeHead = await moveSource(workbench, SLICES, 48);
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
  };
}
