import {
  caption,
  choose,
  distance,
  drag,
  expect,
  figure,
  metric,
  open,
  openFiles,
  peak,
  recording,
  SMALL,
  SPHERE,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

test('the template loads only when a real head is chosen, and a click on it places the source @webgl', async ({
  page,
}) => {
  const fetched: string[] = [];
  page.context().on('request', (request) => /\.bin|stage-/.test(request.url()) && fetched.push(request.url()));
  await open(page, SPHERE);
  expect(fetched).toEqual([]);
  await choose(page, 'Head', 'Real head: overlapping spheres');
  await choose(await unfold(page, 'Where to look'), 'Source space', 'Cortex');
  await choose(page, 'Method', 'sLORETA');
  await settled(page);
  const [head, before] = [figure(page, 'cortex').locator('canvas.turnable'), await peak(page)];
  await drag(page, head, 100, 0);
  await expect(figure(page, 'cortex')).not.toContainText('From the left');
  await head.click();
  await settled(page);
  expect(distance(await peak(page), before)).toBeGreaterThan(15);
  expect(await metric(page, 'error_mm')).toBeLessThan(25);
});

test('without WebGL, flat views of the cortex take the head’s place', async ({ page }) => {
  await open(page, SPHERE);
  await choose(page, 'Head', 'Real head: one sphere');
  await settled(page);
  const flat = figure(page, 'cortex').locator('canvas.pickable');
  const { width, height } = await flat.boundingBox();
  await flat.click({ position: { x: 0.45 * width, y: 0.75 * height } });
  await settled(page);
  expect((await peak(page))[0]).toBeGreaterThan(0);
});

test('a radial source vanishes from MEG and not from EEG', async ({ page }) => {
  await open(page, SPHERE);
  await page.getByLabel('MEG beside EEG').check();
  await type(page, 'Time', 400);
  const source = await unfold(page, 'Source 1');
  for (const [axis, value] of Object.entries({ x: -45, y: 10, z: 35 }))
    await type(source, `Orientation, ${axis}`, value);
  await settled(page);
  await expect(caption(page, 'both-meg')).toContainText(': 0 %');
  await expect(caption(page, 'both-eeg')).toContainText(/: (9\d|100) %/);
});

test('real EEG is fitted in the subject’s own head', async ({ page }) => {
  await open(page, SMALL);
  await openFiles(
    page,
    ...['ave.fif.gz', 'cov.fif.gz', 'bem.fif', 'trans.fif'].map((name) => recording(`audvis-${name}`)),
  );
  await choose(page, 'Condition', 'Right visual');
  await choose(page, 'Channels', 'EEG, 60 channels');
  await choose(page, 'Method', 'Dipole scan');
  await type(page, 'Time', 90);
  await choose(await unfold(page, 'Where to look'), 'Head to invert with', 'Real head: boundary elements');
  await settled(page);
  expect(await metric(page, 'rank')).toBe(59);
  expect(distance(await peak(page), [-36, -54.6, 62.7])).toBeLessThan(25);
});
