import { readFileSync } from 'node:fs';
import {
  button,
  caption,
  choose,
  distance,
  drag,
  expect,
  figure,
  fixture,
  mapDifference,
  metric,
  open,
  openFiles,
  peak,
  recording,
  SMALL,
  SPHERE,
  savedFromMenu,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

test('a dragged dipole is found where it was dropped, on another array too', async ({ page }) => {
  await open(page, SMALL);
  await choose(page, 'Array', 'CTF 275');
  await settled(page);
  await drag(page, figure(page, 'axial').getByRole('button', { name: /^Source 1/ }), 100, 0);
  await settled(page);
  expect((await peak(page))[0]).toBeGreaterThan(10);
  expect(await metric(page, 'error_mm')).toBeLessThan(7.1);
  expect(await metric(page, 'rank')).toBe(274);

  await test.step('a saved scenario opens again with the same result', async () => {
    await button(page, 'Add a source').click();
    await settled(page);
    const [buffer, correlation] = [await savedFromMenu(page, 'Scenario as JSON'), await metric(page, 'correlation')];
    await button(page, 'Reset').click();
    await expect.poll(() => metric(page, 'correlation')).not.toBe(correlation);
    await page.locator('input[type=file]').setInputFiles({ name: 'two.json', mimeType: 'application/json', buffer });
    await expect.poll(() => metric(page, 'correlation')).toBe(correlation);
  });
});

test('a real recording gives MNE’s map and dipole', async ({ page }) => {
  await open(page, SMALL);
  await openFiles(page, recording('audvis-cov.fif.gz'), recording('audvis-ave.fif.gz'));
  await choose(page, 'Condition', 'Right visual');
  await settled(page);
  expect(distance(await peak(page), [-22, -56, 66.5])).toBeLessThan(10);

  // MNE-Python's map is a beamformer's, of all samples, in a ball about (0, 0, 40).
  await page.getByLabel('Leave out MEG 2443').uncheck();
  await page.getByLabel('Scan for one dipole').uncheck();
  await page.getByLabel('Search inside the skull').uncheck();
  await page.getByLabel('Use only a window').dispatchEvent('click');
  await unfold(page, 'Times');
  await page.getByLabel('Map the cursor’s time').uncheck();
  await type(page, 'Regularisation', 0.05);
  await unfold(page, 'Where to look');
  for (const [axis, value] of Object.entries({ x: 0, y: 0, z: 40 }))
    await type(page, `Sphere’s centre, ${axis}`, value);
  await settled(page);
  expect(await metric(page, 'rank')).toBe(303);
  const map = await savedFromMenu(page, 'Map as CSV');
  expect(mapDifference(map, readFileSync(recording('audvis-right-visual-lcmv.csv')))).toBeLessThan(0.01);
  await choose(page, 'Method', 'Dipole scan');
  await type(page, 'Time', 90);
  await settled(page);
  expect(distance(await peak(page), [-22, -56, 66.5])).toBeLessThan(5);
});

test('an open recording is written as a script for MNE-Python, and stays when a damaged file is refused', async ({
  page,
}) => {
  await open(page, SMALL);
  await openFiles(page, fixture('small-ave.fif.gz'));
  const script = String(await savedFromMenu(page, 'Repeat this in MNE-Python'));
  expect(script).toMatch(/mne\.read_evokeds\(\s*"small-ave.fif.gz"/);
  await button(page, 'Dismiss').click();

  const before = await peak(page);
  const buffer = readFileSync(fixture('ramp-single_raw.fif')).subarray(0, 900);
  await page.locator('input[type=file]').setInputFiles({ name: '<b>cut</b>.fif', mimeType: '', buffer });
  await expect(page.getByRole('alert')).toContainText('<b>cut</b>.fif: The file ends too early');
  await settled(page);
  expect(await peak(page)).toEqual(before);
});

test('a singular covariance is explained beside the regularisation', async ({ page }) => {
  await open(page, SPHERE);
  await type(await unfold(page, 'Noise and sampling'), 'Samples', 100);
  await type(page, 'Regularisation', 0);
  await settled(page, 'error');
  await expect(page.locator('.at-fault')).toContainText(/Regularisation.*singular/);
  await expect(caption(page, 'axial')).not.toBeEmpty();
});

test('a long scan shows progress and can be cancelled; idle scan workers retire, and come back', async ({ page }) => {
  await open(page, SPHERE);
  await type(await unfold(page, 'Where to look'), 'Grid step', 1.4);
  await expect(page.locator('.status')).toContainText('Scanning');
  await button(page, 'Cancel').click();
  await expect(page.locator('.status')).toContainText('Cancelled');
  await type(page, 'Grid step', 10);
  await settled(page);

  const scanners = () => page.workers().filter((worker) => worker.url().includes('scan.worker')).length;
  const lab = page.workers().find((worker) => worker.url().includes('lab.worker'));
  await lab.evaluate(() => {
    const later = setTimeout;
    self.setTimeout = (work, ms) => later(work, Math.min(ms, 1500));
  });
  await type(page, 'Grid step', 4);
  await settled(page);
  const before = await metric(page, 'error_mm');
  expect(scanners()).toBeGreaterThan(0);
  await expect.poll(scanners, { timeout: 30_000 }).toBe(0);
  await type(page, 'Grid step', 2.5);
  await settled(page);
  expect(await metric(page, 'error_mm')).toBeLessThanOrEqual(before + 2.5);
});

test('SSS, an eigenspace beamformer and a suppressed region work together', async ({ page }) => {
  await open(page, SPHERE);
  await (await unfold(page, 'Noise and sampling')).getByLabel('Outside interference').check();
  await (await unfold(page, 'Cleaning')).getByLabel('Signal space separation').check();
  await page.getByLabel('Eigenspace projection').check();
  await choose(page, 'Suppression', 'A point or a region');
  await settled(page);
  expect([await metric(page, 'rank'), await metric(page, 'signal_dimension')]).toEqual([80, 1]);
  expect(await metric(page, 'error_mm')).toBeLessThan(7.1);
  await type(page, 'Inner order', 14);
  await settled(page, 'error');
  await expect(page.locator('.at-fault')).toContainText('badly conditioned');
});
