import { expectAccessible } from './accessibility.ts';
import {
  button,
  caption,
  choose,
  distance,
  drag,
  expect,
  figure,
  metric,
  open,
  PHONE,
  peak,
  SMALL,
  SPHERE,
  saved,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

const canvasOf = (page, id) => figure(page, id).locator('canvas');
const picture = (page, id) => canvasOf(page, id).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

test('the workbench starts on the head, which stays in view with its time course, and a source is dragged on it @webgl', async ({
  page,
}) => {
  await open(page, '/workbench');
  await expect(figure(page, 'cortex').locator('.figure-subject')).toHaveText('sLORETA · Simulated MEG · at 50 ms');
  await page.locator('.sheet-body').hover();
  for (let turn = 0; turn < 4; turn++) await page.mouse.wheel(0, 1500);
  await expect(page.getByText('Where to look')).toBeInViewport();
  for (const id of ['cortex', 'waveform']) await expect(canvasOf(page, id)).toBeInViewport({ ratio: 1 });

  const before = await peak(page);
  await drag(page, page.getByRole('button', { name: /^Source 1 on the cortex/ }), 70, 40);
  await settled(page);
  expect(distance(await peak(page), before)).toBeGreaterThan(25);
  expect(await metric(page, 'error_mm')).toBeLessThan(10);
  const numbers = await page
    .locator('input[type=number]')
    .evaluateAll((all: HTMLInputElement[]) => all.map(({ value }) => value));
  expect(numbers.filter((text) => /\.\d{4}/.test(text))).toEqual([]);

  await test.step('a warning takes its room from the map, and the time course stays where it is', async () => {
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.evaluate(() => scrollTo(0, 0));
    await expect(figure(page, 'waveform')).toBeInViewport({ ratio: 1 });
    const bottom = () =>
      figure(page, 'waveform').evaluate((element) => element.getBoundingClientRect().bottom + scrollY);
    const before = await bottom();
    await type(page, 'Time', -50);
    await expect(page.locator('.stage > .fault')).toBeVisible();
    expect(await bottom()).toBeCloseTo(before);
  });

  await test.step('it is accessible, with the form for an exercise', async () => {
    await button(page, 'Make an exercise').click();
    await expectAccessible(page);
  });
});

test('each example shows what it says', async ({ page }) => {
  await open(page, '/workbench');
  const errors = async () =>
    (await page.locator('.scores tbody td:nth-child(2)').allTextContents()).map(Number.parseFloat);
  for (const [name, region] of [
    ['Touch', 'left postcentral'],
    ['Vision', 'right lateral occipital'],
    ['Alpha rhythm', 'left superior parietal'],
    ['Hearing', 'transverse temporal'],
  ]) {
    await button(page, name).click();
    await expect(page.locator('[data-address=peak]')).toContainText(region);
    await settled(page);
    expect(await metric(page, 'error_mm'), name).toBeLessThan(8);
  }
  expect((await errors())[1]).toBeGreaterThan(40);
  await expect(figure(page, 'axial-2').locator('.figure-title')).toHaveText('LCMV beamformer, from above');
  await expect(page.locator('main')).not.toContainText(/method \d/i);
  await button(page, 'A deep source').click();
  await expect(page.locator('.scores')).toContainText('Minimum norm');
  await settled(page);
  const [drawnOut, standardised] = await errors();
  expect([drawnOut > 25, standardised < 8]).toEqual([true, true]);
  await page.reload();
  await expect(button(page, 'A deep source')).toHaveAttribute('aria-pressed', 'true');
});

test('the first example serves a beamformer and a network, and says why a second source is missed', async ({
  page,
}) => {
  await open(page, '/workbench');
  await button(page, 'Network').click();
  await expect(page.locator('.answer')).toHaveAttribute('data-answer', 'ready');
  await button(page, 'Network').click();
  await choose(page, 'Method', 'LCMV beamformer');
  await settled(page);
  expect(await metric(page, 'error_mm')).toBeLessThan(8);
  await (await unfold(page, 'Noise and sampling')).getByLabel(/single trials/).uncheck();
  await expect(page.locator('.notes')).toContainText('400 samples for 306 dimensions, which is few');
  await choose(page, 'Method', 'sLORETA');
  await button(page, 'Add a source').click();
  const added = await unfold(page, 'Source 2');
  await type(added, 'Centre', 250);
  await expect(page.locator('.notes')).toContainText(/source \d has only/);

  await test.step('a threshold and square voxels change the picture, and neither the result nor its table', async () => {
    await button(page, 'Slices').click();
    await expect(page.locator('.stage [data-figure=axial]')).toBeVisible();
    const table = async () => {
      await figure(page, 'axial').locator('.export summary').click();
      return String(await saved(page, button(figure(page, 'axial'), 'CSV')));
    };
    await settled(page);
    const [pictures, numbers] = [new Set([await picture(page, 'axial')]), await table()];
    for (const change of [() => type(page, 'Threshold', 70), () => page.getByLabel('Square voxels').check()]) {
      await change();
      await settled(page);
      pictures.add(await picture(page, 'axial'));
      expect(await table()).toBe(numbers);
    }
    expect(pictures.size).toBe(3);
  });
});

test('a sweep has units, and dims once the settings have changed', async ({ page }) => {
  await open(page, SMALL);
  const sweep = await unfold(page, 'Sweep a setting');
  await expect(sweep).toContainText('Values (nA·m)');
  await button(page, 'Run the sweep').click();
  await expect(caption(page, 'sweep')).toContainText('at 40');
  await expect(canvasOf(page, 'sweep')).toHaveCSS('opacity', '1');
  await type(page, 'Regularisation', 0.2);
  await expect(canvasOf(page, 'sweep')).toHaveCSS('opacity', '0.45');
});

test('a figure fills the screen, or the window where that is refused, and its handles still work', async ({ page }) => {
  await open(page, SPHERE);
  const [axial, source] = [figure(page, 'axial'), await unfold(page, 'Source 1')];
  const height = async () => (await canvasOf(page, 'axial').boundingBox()).height;
  const small = await height();
  const fillAndDrag = async () => {
    await axial.getByRole('button', { name: /^Fill the screen/ }).click();
    await expect.poll(height).toBeGreaterThan(1.6 * small);
    await settled(page);
    await canvasOf(page, 'axial').hover();
    await drag(page, axial.getByRole('button', { name: /^Source 1/ }), 0, 100);
    await settled(page);
    const [x, y] = await peak(page);
    expect([x, y < -5]).toEqual([-45, true]);
    await button(page, 'Leave the full screen').click();
    await expect.poll(height).toBe(small);
  };
  await test.step('the screen', fillAndDrag);
  await type(source, 'Position, y', 10);
  await expect.poll(() => peak(page)).toEqual([-45, 10, 35]);
  await page.evaluate(() => Reflect.deleteProperty(Element.prototype, 'requestFullscreen'));
  await test.step('the window', fillAndDrag);
});

test('the projector mode enlarges the text, in charts too, and is remembered', async ({ page }) => {
  await page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (...args) {
      if (args[0] === 'Time (ms)') this.canvas.dataset.font = /[\d.]+(?=px)/.exec(this.font)[0];
      fillText.apply(this, args);
    };
  });
  await open(page, SMALL);
  const size = async () => Number(await canvasOf(page, 'waveform').getAttribute('data-font'));
  const usual = await size();
  await button(page, 'Projector').click();
  await expect.poll(size).toBeGreaterThan(1.15 * usual);
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('font-size', '18px');
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('the controls are a sheet, and the map and its time course stay above it @webgl', async ({ page }) => {
    await open(page, '/workbench');
    await expect(canvasOf(page, 'cortex')).toBeInViewport({ ratio: 1 });
    await expect(button(page, 'Vision')).not.toBeInViewport();
    await button(page, 'Settings').tap();
    await choose(page, 'Method', 'dSPM');
    await expect(figure(page, 'cortex')).toContainText('dSPM');
    const sheet = await page.locator('.sidebar').boundingBox();
    for (const id of ['cortex', 'waveform']) {
      const { y, height } = await canvasOf(page, id).boundingBox();
      expect([y > 0, y + height < sheet.y], id).toEqual([true, true]);
    }
  });
});
