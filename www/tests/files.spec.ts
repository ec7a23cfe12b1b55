import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  choose,
  distance,
  expect,
  fixture,
  metric,
  open,
  openFiles,
  peak,
  SPHERE,
  savedFromMenu,
  settled,
  test,
  type,
} from './support.ts';

test.beforeEach(({ page }) => open(page, SPHERE));

test('a dropped raw file becomes an exported map', async ({ page }) => {
  const bytes = [...readFileSync(fixture('visual_raw.fif.gz'))];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], 'visual_raw.fif.gz'));
    return transfer;
  }, bytes);
  await page.locator('.workbench').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByLabel('Average around "1"')).toBeChecked();
  await choose(page, 'Event', '1 (11 times)');
  await page.getByLabel('Band-pass').check();
  await page.getByLabel('Estimate the noise from the data').check();
  await choose(page, 'Mark a channel bad', 'Fp1');
  await choose(page, 'Method', 'Dipole scan');
  await type(page, 'Time', 100);
  await settled(page);
  await expect(page.locator('.notes')).toContainText('Averaged 11 trials');
  expect(await metric(page, 'rank')).toBe(19);
  const found = await peak(page);
  expect(distance(found, [-30, -35, 65])).toBeLessThan(12);

  const rows = String(await savedFromMenu(page, 'Map as CSV'))
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  expect(rows.reduce((best, row) => (row[3] > best[3] ? row : best)).slice(0, 3)).toEqual(found);
  expect((await savedFromMenu(page, 'Map as NIfTI')).toString('latin1', 344, 347)).toBe('n+1');
  expect((await savedFromMenu(page, 'Recording as FIF')).readInt32BE(0)).toBe(100);
});

test('an EDF file says that it has no positions, and takes them from a second file', async ({ page }) => {
  await openFiles(page, fixture('visual.edf'));
  await expect(page.locator('.notes')).toContainText('21 channels take the standard ones');
  await openFiles(page, fixture('electrodes.sfp'));
  await expect(page.locator('.notes')).toContainText('they are in cm');
});

test('a 1 GB raw file opens, and its end can be read', async ({ page }) => {
  // The small file's header, with a sparse gigabyte of buffers in front of its own.
  const [folder, small] = [mkdtempSync(join(tmpdir(), 'dipolab-large-')), readFileSync(fixture('ramp-single_raw.fif'))];
  const firstBuffer = small.indexOf(Buffer.from([0, 0, 1, 44, 0, 0, 0, 4]));
  const [file, size, count] = [openSync(join(folder, 'large_raw.fif'), 'w'), 1_200_000, 900];
  writeSync(file, small.subarray(0, firstBuffer));
  const header = Buffer.from(small.subarray(firstBuffer, firstBuffer + 16));
  header.writeInt32BE(size, 8);
  for (let index = 0; index < count; index++) writeSync(file, header, 0, 16, firstBuffer + index * (size + 16));
  writeSync(file, small, firstBuffer, small.length - firstBuffer, firstBuffer + count * (size + 16));
  closeSync(file);

  await page.locator('input[type=file]').setInputFiles(join(folder, 'large_raw.fif'));
  await expect(page.locator('.main-controls')).toContainText('180000.1 s at 500 Hz');
  await expect(page.locator('.status')).toContainText('3 are flat');
  await type(page, 'Part to read, to', 180_000_098);
  await expect(page.locator('.status')).toContainText('too much data');
  await type(page, 'Part to read, from', 180_000_000);
  // Its three channels are read, and are too few for a map.
  await expect(page.locator('.status')).toContainText('only 3 independent channels');
  rmSync(folder, { recursive: true });
});
