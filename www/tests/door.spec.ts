import { gzipSync } from 'node:zlib';
import { LESSONS } from '../src/pages/course/lessons/index.ts';
import { expectAccessible } from './accessibility.ts';
import { button, caption, drag, expect, figure, metric, open, PHONE, saved, settled, test, type } from './support.ts';

const grip = (page, name) => page.getByRole('button', { name: new RegExp(`^${name} the current`) });
const reading = async (page, id) => Number(/Up to ([\d.]+)/.exec(await caption(page, id).textContent())[1]);
const picture = (page) => page.locator('.turnable').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** Does something, and waits until both the head and the maps have followed. */
async function changes(page, action) {
  const words = () => page.locator('.demo-maps').textContent();
  const before = [await picture(page), await words()];
  await action();
  await expect.poll(words).not.toBe(before[1]);
  await settled(page);
  expect(await picture(page)).not.toBe(before[0]);
}

test('the first figure needs at most 600 kB, and the whole front door 1 MB', async ({ browser, site }) => {
  const context = await browser.newContext({ serviceWorkers: 'allow' });
  const page = await context.newPage();
  const addresses: string[] = [];
  context.on('request', (request) => addresses.push(request.url()));
  const size = async (urls) => {
    const bodies = await Promise.all(urls.map(async (url) => (await fetch(url)).arrayBuffer()));
    return bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
  };
  let letFineIn = () => {};
  const fine = new Promise<void>((resolve) => {
    letFineIn = resolve;
  });
  await context.route('**/pial-*.bin', (route) => fine.then(() => route.continue()));
  await page.goto(site);
  await settled(page);
  await changes(page, () => grip(page, 'Move').press('ArrowDown'));
  expect(await size(addresses.filter((url) => !url.includes('/pial-')))).toBeLessThan(600_000);
  letFineIn();
  await expect(figure(page, 'head')).toHaveAttribute('data-fine', 'true');
  expect(await size(addresses)).toBeLessThan(1_000_000);

  await figure(page, 'meg').locator('.export summary').click();
  expect(String(await saved(page, button(figure(page, 'meg'), 'SVG')))).toContain('MEG: magnetic field');
  await context.close();
});

for (const how of ['in 3-D @webgl', 'without WebGL'])
  test(`the current is dragged, turned, hidden and found, ${how}`, async ({ page }) => {
    await open(page, '');
    await expect(page.locator('.demo-words')).toContainText(/Dipolab is .*MEG and EEG/);
    await changes(page, () => drag(page, grip(page, 'Move'), -90, 110));
    await changes(page, () => drag(page, grip(page, 'Turn'), 70, -80));
    await changes(page, () => grip(page, 'Turn').press('ArrowLeft'));
    expect(await reading(page, 'meg')).toBeGreaterThan(50);
    await changes(page, () => type(page, 'Tilt out', 90));
    expect(await reading(page, 'meg')).toBe(0);
    expect(await reading(page, 'eeg')).toBeGreaterThan(1);

    await button(page, 'Hide it, then find it').click();
    await expect(grip(page, 'Move')).toHaveCount(0);
    const miss = await metric(page, 'error_mm');
    expect(miss > 0 && miss < 10).toBe(true);
    await expect(page.locator('.door-key')).toContainText('Goodness of fit');
    await grip(page, 'Move').press('ArrowUp');
    await expect(page.locator('.demo')).toHaveAttribute('data-step', 'shown');
  });

test('the door is accessible, and each arrow key moves the current its own way @webgl', async ({ page }) => {
  await open(page, '');
  const handle = grip(page, 'Move');
  for (const [key, axis, sign] of [
    ['ArrowDown', 'y', 1],
    ['ArrowLeft', 'x', -1],
    ['ArrowRight', 'x', 1],
    ['ArrowUp', 'y', -1],
  ] as const) {
    const before = await handle.boundingBox();
    for (let press = 0; press < 3; press++) await handle.press(key);
    const after = await handle.boundingBox();
    expect(sign * (after[axis] - before[axis]), key).toBeGreaterThan(20);
    const other = axis === 'x' ? 'y' : 'x';
    expect(Math.abs(after[other] - before[other]), key).toBeLessThan(8);
  }
  await expectAccessible(page);
});

test.describe('on a phone', () => {
  test.use({ ...PHONE, reducedMotion: 'reduce' });

  test('the head, the button and both maps share the screen, a finger drags, and nothing moves by itself @webgl', async ({
    page,
  }) => {
    await open(page, '');
    for (const part of [
      page.locator('.turnable'),
      button(page, 'Hide it, then find it'),
      figure(page, 'meg').locator('canvas'),
    ])
      await expect(part).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
    const { x, y } = await grip(page, 'Move').boundingBox();
    const session = await page.context().newCDPSession(page);
    await changes(page, async () => {
      for (const [kind, down] of [
        ['touchStart', 0],
        ['touchMove', 30],
        ['touchMove', 60],
      ] as const)
        await session.send('Input.dispatchTouchEvent', { type: kind, touchPoints: [{ x: x + 22, y: y + 22 + down }] });
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    });
    expect((await grip(page, 'Move').boundingBox()).y - y).toBeGreaterThan(45);
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });
});

test('a head that cannot be fetched is explained, and every link on the door and in the lessons leads to a page', async ({
  page,
}) => {
  await page.route('**/coarsepial-*.bin', (route) => route.abort());
  await page.goto('./');
  await settled(page, 'error');
  await expect(page.getByRole('alert')).toContainText('Check the connection');
  await page.unroute('**/coarsepial-*.bin');
  await button(page, 'Try again').click();
  await settled(page);
  await expect(page.locator('.masthead nav a')).toHaveText(['Course', 'Workbench', 'Papers', 'Exercises']);
  const links = () =>
    page.locator('a[href^="#/"]').evaluateAll((all: HTMLAnchorElement[]) => all.map(({ hash }) => hash));
  const fromDoor = await links();
  const fromLessons = LESSONS.flatMap(({ further }) => further.flatMap(({ path }) => (path ? `#${path}` : [])));
  for (const hash of new Set([...fromDoor, ...fromLessons])) {
    // From a page that fails the check, which thus waits for the next one.
    await page.goto('./#/nowhere');
    await expect(page.locator('h1')).toContainText('no such page');
    await page.goto(`./${hash}`);
    await expect(page.locator('h1'), hash).not.toContainText(/no such page|cannot be opened/);
    await expect(page.locator('.notice.problem'), hash).toHaveCount(0);
  }
});
