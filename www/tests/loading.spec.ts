import { button, caption, expect, figure, metric, open, settled, test, type, unfold } from './support.ts';

const WHOLE = '**/dipolab_bg-*.wasm';

test('a download that fails is explained, and trying again brings back the stored work', async ({ page }) => {
  await open(page, '/workbench');
  await type(await unfold(page, 'Source 1'), 'Strength', 77);
  await page.route(WHOLE, (route) => route.abort());
  await page.reload();
  await settled(page, 'error');
  await expect(page.getByRole('alert')).toContainText('Check the connection');
  await page.unroute(WHOLE);
  await button(page, 'Try again').click();
  await expect(page.locator('h1')).toHaveText('Workbench');
  await settled(page);
  await expect((await unfold(page, 'Source 1')).getByLabel('Strength', { exact: true })).toHaveValue('77');
});

test('a page whose code cannot be fetched says so, and comes when tried again', async ({ page }) => {
  await page.route('**/Credits-*.js', (route) => route.abort());
  await page.goto('./#/credits');
  await settled(page, 'error');
  await page.unroute('**/Credits-*.js');
  await button(page, 'Try again').click();
  await expect(page.locator('h1')).toHaveText('Credits and licences');
});

test('a study whose download fails can be run again', async ({ page }) => {
  await page.route(WHOLE, (route) => route.abort());
  await page.goto('./#/study/eigenspace');
  await expect(page.locator('.status')).toContainText('Check the connection');
  await page.unroute(WHOLE);
  await button(page, 'Run again').click();
  await settled(page);
  expect(await metric(page, 'signal_dimension')).toBe(3);
});

test('on a stalled screen a map is drawn at most twice, and the newest comes with the next frame', async ({ page }) => {
  await open(page, '/study/coherent');
  const canvas = figure(page, 'map-none').locator('canvas');
  const picture = () => canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());
  const held = await page.evaluateHandle(async () => {
    const [request, callbacks] = [requestAnimationFrame, []];
    await new Promise(request);
    window.requestAnimationFrame = (callback) => callbacks.push(callback);
    return () => {
      window.requestAnimationFrame = request;
      for (const callback of callbacks) request(callback);
    };
  });
  const pictures = new Set([await picture()]);
  for (const phase of [20, 40, 60, 90]) {
    const before = await caption(page, 'waveforms').textContent();
    await type(page, 'Phase of source 2', phase);
    await expect(caption(page, 'waveforms')).not.toHaveText(before);
    pictures.add(await picture());
  }
  expect(pictures.size).toBeLessThanOrEqual(3);
  await held.evaluate((release) => release());
  await settled(page);
  expect(pictures).not.toContain(await picture());
});
