// A real recording, from its files to a map: the plan, the scrolling view and the independent components.

import { readFileSync } from 'node:fs';
import {
  button,
  caption,
  choose,
  expect,
  figure,
  fixture,
  metric,
  open,
  openFiles,
  peak,
  printed,
  recording,
  SMALL,
  saved,
  savedFromMenu,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

const table = (csv) =>
  String(csv)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

/** The largest value of a channel in the scrolling view, in lanes. */
async function reach(page, name) {
  await expect(figure(page, 'scroll')).toHaveAttribute('data-fresh', 'yes');
  await figure(page, 'scroll').locator('summary').click();
  const rows = table(await saved(page, button(figure(page, 'scroll'), 'CSV')));
  const readings = rows.filter(([series]) => series === name).map((row) => Number(row[3]));
  return Math.max(...readings) - Math.min(...readings);
}

test.beforeEach(({ page }) => open(page, SMALL));

test('a dropped EEGLAB dataset loses its blinks, is averaged around "square", and gives a map', async ({ page }) => {
  const names = ['attention.fdt', 'attention.locs', 'attention.set'];
  const files = names.map((name) => [name, readFileSync(recording(`eeglab/${name}`)).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, text] of all)
      transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    return transfer;
  }, files);
  await page.locator('.workbench').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByLabel('Remove blinks')).toBeChecked();
  await expect(page.getByLabel('Average around "square"')).toBeChecked();
  await settled(page);
  await expect(page.locator('.notes')).toContainText(/Averaged (7\d|80) trials of event "square"/);
  await expect(page.locator('.notes')).not.toContainText('Nothing stands out');
  await expect(caption(page, 'head-fit')).toContainText('A template');

  // The first seconds hold a blink, which is back when its component is.
  const eyes = page.locator('[data-component]', { hasText: 'eyes' }).getByRole('checkbox');
  await expect(page.locator('[data-component]')).toHaveCount(20);
  await expect(eyes).toBeChecked();
  const [cleaned, rank] = [await reach(page, 'FPz'), await metric(page, 'rank')];
  await eyes.uncheck();
  await expect(page.locator('.notes')).toContainText('None of the 20');
  expect(await metric(page, 'rank')).toBe(rank + 1);
  expect(await reach(page, 'FPz')).toBeGreaterThan(2 * cleaned);
  await eyes.check();
  await expect(page.locator('.notes')).toContainText('(eyes)');
  await settled(page);

  const rows = table(await savedFromMenu(page, 'Map as CSV')).map((row) => row.map(Number));
  const best = rows.reduce((held, row) => (row[3] > held[3] ? row : held));
  expect(best.slice(0, 3)).toEqual(await peak(page));
  const { peaks } = printed('scan', recording('eeglab/attention.set'));
  expect(peaks[0].position_mm).toEqual(best.slice(0, 3));
  expect(peaks[0].value).toBeCloseTo(best[3], 1);
});

test('a click in the scrolling view marks a channel or a span, and a step can be switched off', async ({ page }) => {
  await openFiles(page, fixture('visual_raw.fif.gz'));
  await expect(caption(page, 'scroll')).toContainText('events: 13');
  const canvas = figure(page, 'scroll').locator('canvas');
  await canvas.click();
  await expect(page.getByRole('button', { name: /^Use .* again$/ })).toHaveCount(1);
  await choose(page, 'A click marks as bad', 'A second');
  await canvas.click();
  await expect(caption(page, 'scroll')).toContainText('bad spans: 1');
  await expect(page.locator('.notes')).toContainText('touch a bad span');
  await button(page, 'Later').click();
  await expect(figure(page, 'scroll')).toContainText('from 3 s');

  await page.getByLabel('Keep 1 to 40 Hz').uncheck();
  await expect(page.getByLabel('Band-pass')).not.toBeChecked();
  await button(page, 'Propose again').click();
  await expect(page.getByLabel('Band-pass')).toBeChecked();
  await expect(page.getByRole('button', { name: /^Use .* again$/ })).toHaveCount(1);
  await button(page, 'Undo').click();
  await expect(page.getByLabel('Band-pass')).not.toBeChecked();
});

test('a folder opens, and so do the parts of a recording one after another', async ({ page }) => {
  const folder = recording('somatosensory.ds');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Open a folder').click()]);
  await chooser.setFiles(folder);
  await expect(page.locator('.chip')).toContainText('BadChannels');
  await settled(page);
  expect(await metric(page, 'rank')).toBe(144);

  await page.locator('input[type=file]').setInputFiles(recording('brainvision/test.vhdr'));
  await expect(page.locator('.main-controls .fault')).toContainText('test.eeg');
  await page
    .locator('input[type=file]')
    .setInputFiles(['eeg', 'vmrk'].map((end) => recording(`brainvision/test.${end}`)));
  await expect(page.locator('.main-controls')).toContainText('7.9 s at 1000 Hz');
  await expect(page.locator('.main-controls .fault')).toHaveCount(0);
});

test('a covariance that comes later takes the place of the proposed noise window', async ({ page }) => {
  await openFiles(page, fixture('small-ave.fif.gz'));
  await expect(page.getByLabel('Estimate the noise from the data')).toBeChecked();
  await openFiles(page, fixture('small-cov.fif.gz'));
  await expect(page.getByLabel('Estimate the noise from the data')).not.toBeChecked();
});

test('of an empty room, the page says that nothing stands out', async ({ page }) => {
  await openFiles(page, recording('empty-room_raw.fif'));
  await expect(page.locator('.notes.unclear')).toContainText('Nothing stands out');
});

test('the plan is worded from the settings, and proposing again keeps the subtraction', async ({ page }) => {
  await button(page, 'Try an example file').click();
  await expect(page.getByLabel('Keep 1 to 40 Hz')).toBeChecked();
  await type(page, 'Band, to', 20);
  await expect(page.getByLabel('Keep 1 to 20 Hz')).toBeChecked();
  const other = page.getByRole('combobox', { name: 'Subtract', exact: true });
  await other.selectOption({ index: 1 });
  await expect(page.getByLabel(/^Average around ".*", less /)).toBeChecked();
  await button(page, 'Propose again').click();
  await expect(page.getByLabel('Keep 1 to 40 Hz')).toBeChecked();
  await expect(page.getByLabel(/^Average around ".*", less /)).toBeChecked();
});

test('a covariance goes with its own recording, and with no other', async ({ page }) => {
  const noise = page.getByLabel('Estimate the noise from the data');
  const named = (name, source) => ({
    name,
    mimeType: 'application/octet-stream',
    buffer: readFileSync(fixture(source)),
  });
  await openFiles(page, fixture('small-ave.fif.gz'), fixture('small-cov.fif.gz'));
  await expect(noise).not.toBeChecked();
  await button(page, 'Close small-ave.fif.gz').click();
  await page.locator('input[type=file]').setInputFiles(named('second-ave.fif.gz', 'small-ave.fif.gz'));
  await expect(noise).toBeChecked();
  await button(page, 'Use this covariance').click();
  await expect(noise).not.toBeChecked();

  // It comes while the last recording is still open.
  await page.locator('input[type=file]').setInputFiles(named('third-cov.fif.gz', 'small-cov.fif.gz'));
  await expect(page.locator('.chip', { hasText: 'third-cov' })).toBeVisible();
  await page.locator('input[type=file]').setInputFiles(named('third-ave.fif.gz', 'small-ave.fif.gz'));
  await expect(page.locator('.chip')).toHaveText([/third-ave/, /third-cov/]);
});

test('times outlast a switch of the epochs, and choosing what is subtracted turns the difference', async ({ page }) => {
  await button(page, 'Try an example file').click();
  await expect(page.getByLabel(/^Average around "/)).toBeChecked();
  await type(await unfold(page, 'Times'), 'Baseline, from', -100);
  await expect(page.getByLabel('Subtract the baseline, -100 to 0 ms')).toBeChecked();
  await page.getByLabel(/^Average around "/).uncheck();
  await expect(page.getByLabel('Subtract the baseline, -100 to 0 ms')).toHaveCount(0);
  await page.getByLabel(/^Average around "/).check();
  await expect(page.getByLabel('Subtract the baseline, -100 to 0 ms')).toBeChecked();

  await choose(page, 'Subtract', 'right');
  await page.getByRole('combobox', { name: 'Event', exact: true }).selectOption({ index: 1 });
  await expect(page.getByLabel('Average around "right", less "left"')).toBeChecked();
});
