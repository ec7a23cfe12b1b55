import {
  button,
  caption,
  choose,
  distance,
  expect,
  figure,
  open,
  peak,
  SMALL,
  SPHERE,
  saved,
  savedFromMenu,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

async function ask(page, question: string, state = 'ready') {
  await button(page.locator('.questions'), question).click();
  await answered(page, state);
}

async function answered(page, state = 'ready') {
  await expect(page.locator('.answer')).toHaveAttribute('data-answer', state);
}

test('in the example, DICS finds a rhythm that the average loses, plays it and names its region', async ({ page }) => {
  await open(page, SMALL);
  await button(page, 'Try an example file').click();
  await expect(page.locator('.notes')).toContainText('This recording is simulated');
  await expect(page.locator('main')).toContainText('Remove blinks and the heartbeat');
  await expect(page.locator('[data-address=peak]')).toContainText('right lateral occipital');

  await choose(page, 'Method', 'DICS beamformer');
  const method = await unfold(page, 'Method');
  await type(method, 'Band, to', 24);
  await type(method, 'Band, from', 16);
  await method.getByLabel('Compare with a control window').check();
  await expect(page.locator('[data-address=peak]')).toContainText('left precentral');

  await type(method, 'Band, to', 80);
  await type(method, 'Band, from', 60);
  // The plan widens its own filter for the band. One that the user has set stays, and the band is refused.
  await expect(page.getByLabel(/^Keep 1 to \d{2,} Hz/)).not.toHaveAccessibleName('Keep 1 to 40 Hz');
  await type(await unfold(page, 'Prepare the data'), 'Band, to', 40);
  await expect(page.locator('.status')).toContainText('The band-pass keeps 1 to 40 Hz');
  await type(method, 'Band, from', 16);
  await type(method, 'Band, to', 24);

  await ask(page, 'Film');
  const time = async () => Number(await page.locator('[data-film-time]').getAttribute('data-film-time'));
  expect(Math.abs((await time()) - 330)).toBeLessThan(30);
  await page.getByRole('slider', { name: 'Frame' }).fill('0');
  await expect(page.locator('[data-address=frame]')).toBeEmpty();
  await button(page, 'Play').click();
  await expect(page.locator('[data-address=frame]')).toContainText('left precentral');
  await button(page, 'Pause').click();
  const volume = await saved(page, button(page, 'Save as NIfTI'));
  expect([volume.readInt16LE(40), volume.readInt16LE(48) > 20]).toEqual([4, true]);
  expect((await savedFromMenu(page, 'Map as NIfTI')).readInt16LE(40)).toBe(3);

  await ask(page, 'Rhythms');
  await expect(caption(page, 'power-change')).toContainText(/reaches [\d.]+ dB at (19|20|21) Hz/);
  await expect(caption(page, 'phase-locking')).toContainText(/reaches 0\.[0-3]/);
});

test('a simulated rhythm is coupled, resolved and fitted, and a saved scenario keeps the question', async ({
  page,
}) => {
  await open(page, SPHERE);
  await choose(page, 'Array', 'On-scalp magnetometers (OPM)');
  await choose(page, 'EEG with it', 'EEG 10-20, 21 electrodes');
  await choose(page, 'Sensors shown', 'Electrodes');
  await expect(caption(page, 'field')).toContainText('The electrodes reach');

  await ask(page, 'Dipoles');
  await type(page, 'Dipoles', 2);
  await expect(page.locator('.answer .notes')).toContainText('do not hold 2 dipoles');
  await ask(page, 'Resolution');
  await expect(caption(page, 'point-spread-axial')).toContainText('the peak is 0 mm away');

  await choose(await unfold(page, 'Source 1'), 'Waveform', 'Induced rhythm');
  await choose(page, 'Method', 'DICS beamformer');
  await settled(page);
  expect(distance(await peak(page), [-45, 10, 35])).toBe(0);
  await ask(page, 'Network');
  await expect(figure(page, 'network-leakage')).toBeVisible();
  await type(page, 'Coupled in, to', 600);
  await answered(page, 'error');
  await expect(page.locator('.answer').getByRole('alert')).toContainText('Nyquist');
  await settled(page);
  expect(JSON.parse(String(await savedFromMenu(page, 'Scenario as JSON'))).analysis.explore.kind).toBe('network');
});

test('every question is answered at the first click, and keeps its settings while another is shown', async ({
  page,
}) => {
  await open(page, SPHERE);
  await test.step('planar gradiometers have a map of their own', async () => {
    await choose(page, 'Sensors shown', 'Planar gradiometers');
    await expect(caption(page, 'field')).toContainText(/planar gradiometers reach [\d.]+ fT\/cm/);
  });
  for (const name of await page.locator('.questions button').allTextContents()) await ask(page, name);
  await ask(page, 'Network');
  await expect(button(page, 'Add the crosshair')).toBeHidden();
  await type(page, 'Coupled in, to', 15);
  await choose(page, 'Method', 'Dipole scan');
  await ask(page, 'Resolution', 'error');
  await button(page, 'Use sLORETA').click();
  await expect(caption(page, 'point-spread-axial')).toContainText('Where a source here would show');
  await ask(page, 'Network');
  await expect(page.getByRole('spinbutton', { name: 'Coupled in, to' })).toHaveValue('15');
});
