import type { Page } from '@playwright/test';
import { button, choose, expect, metric, open, SPHERE, saved, settled, test, type, unfold } from './support.ts';

type Move = (page: Page) => Promise<unknown>;
const set =
  (label: string, value: number): Move =>
  (page) =>
    type(page, label, value);
const pick =
  (label: string, option: string): Move =>
  (page) =>
    choose(page, label, option);
const tick =
  (label: string): Move =>
  (page) =>
    page.getByRole('checkbox', { name: label }).check();
const both =
  (first: Move, second: Move): Move =>
  (page) =>
    first(page).then(() => second(page));

/** A plausible wrong answer, then the right one. */
const ANSWERS: Record<string, [Move, Move]> = {
  'silent-source': [set('Orientation, z', 1), set('Orientation, y', 0)],
  'not-a-sphere': [
    pick('Head to invert with', 'Real head: overlapping spheres'),
    pick('Head to invert with', 'Real head: boundary elements'),
  ],
  'out-of-step': [set('Phase', 180), set('Phase', 90)],
  'place-a-null': [pick('Suppression', 'A point or a region'), pick('Suppression', 'Automatic')],
  'project-it': [
    async (page) => {
      // In one go, or the estimated dimension would solve it on the way.
      await page.getByRole('checkbox', { name: 'Eigenspace projection' }).evaluate(async (box: HTMLElement) => {
        box.click();
        await Promise.resolve();
        await new Promise((resolve) => queueMicrotask(() => resolve(null)));
        document.querySelector<HTMLElement>('[data-setting$="dimension.on"] input').click();
        await new Promise((resolve) => queueMicrotask(() => resolve(null)));
        const input = document.querySelector<HTMLInputElement>('[data-setting$=".dimension"] input');
        input.value = '30';
        input.dispatchEvent(new Event('change'));
      });
    },
    set('Dimension', 3),
  ],
  'count-the-sources': [set('Dimension', 2), set('Dimension', 3)],
  'shut-it-out': [(page) => page.getByRole('slider', { name: 'Time' }).fill('240'), tick('Signal space separation')],
  'dig-it-out': [set('Separating radius', 20), pick('Keep', 'Deep, adaptive')],
  'depth-bias': [pick('Method', 'Weighted minimum norm'), pick('Method', 'sLORETA')],
  regularise: [set('Regularisation', 0.001), set('Regularisation', 1)],
  'average-it': [set('Trials averaged', 10), set('Trials averaged', 500)],
  'search-less': [set('Points kept', 5), both(set('Points kept', 40), set('Levels', 3))],
};

for (const [id, [wrong, right]] of Object.entries(ANSWERS)) {
  test(`exercise ${id}: a wrong answer fails and the right one solves it`, async ({ page }) => {
    await open(page, `/exercises/${id}`);
    await page.getByRole('radio').first().check();
    await button(page, 'Now try it').click();
    await wrong(page);
    await settled(page);
    await expect(page.locator('.goals')).toContainText('Not yet', { timeout: 1000 });
    await expect(page.locator('.solved')).toHaveCount(0, { timeout: 1000 });
    await right(page);
    await settled(page);
    await expect(page.locator('.goals')).not.toContainText('Not yet', { timeout: 1000 });
    await open(page, '/exercises');
    await page.reload();
    await expect(page.locator('.cards a', { hasText: 'Solved' })).toHaveAttribute('href', `#/exercises/${id}`);
    await expect(page.locator('.cards small:not(.featured small)')).toHaveCount(Object.keys(ANSWERS).length);
  });
}

test('a lecturer writes and shares an exercise; a student opens it in a frame, solves it and saves the report', async ({
  page,
  browser,
  site,
}) => {
  const title = 'Weak <img src=x onerror=alert(1)> source';
  await open(page, SPHERE);
  await choose(page, 'Array', 'KRISS 152');
  const source = await unfold(page, 'Source 1');
  await type(source, 'Strength', 1);
  await button(page, 'Make an exercise').click();
  await page.getByLabel('Title', { exact: true }).fill(title);
  await page.getByRole('textbox', { name: 'Task' }).fill('Make it strong enough.');
  await page.getByLabel('Hints').fill('More is more.');
  await page.getByLabel('Goal’s metric').selectOption('correlation');
  await page.getByLabel('Must be').selectOption('at least');
  await page.getByLabel('Goal’s value').fill('0.7');
  await page.getByLabel('Controls that you leave alone').selectOption('locked');
  await page.locator('[data-setting="scenario.simulation.sources[0].amplitude_nam"] .access').selectOption('free');
  await page.locator('[data-setting="scenario.simulation.sensors"] .access').selectOption('hidden');
  await button(page, 'Make the link').click();
  const [link, frameCode] = [
    await page.getByLabel('Exercise link').inputValue(),
    await page.getByLabel('Frame for').inputValue(),
  ];

  const student = await (
    await browser.newContext({ serviceWorkers: 'block', viewport: { width: 1440, height: 1000 } })
  ).newPage();
  await student.route(`${site}course.html`, (route) => route.fulfill({ contentType: 'text/html', body: frameCode }));
  await student.goto(`${site}course.html`);
  const lesson = student.frameLocator('iframe').locator('body');
  await expect(lesson.locator('h1')).toHaveText(title);
  await expect(lesson.getByRole('spinbutton', { name: 'Strength', includeHidden: true })).toBeDisabled();
  await lesson.getByLabel('Your prediction').fill('It will be <b>lost</b> in noise.');
  await button(lesson, 'Now try it').click();
  await button(lesson, 'Give me a hint').click();
  await expect(lesson).toContainText('More is more.');
  await expect(lesson.getByLabel('Array')).toHaveCount(0);
  await expect(lesson.getByLabel('Position, x', { exact: true })).toBeDisabled();
  await expect(lesson.locator('.handle.source')).toHaveCount(0);
  await type(lesson, 'Strength', 30);
  await expect(lesson.locator('.solved')).toBeVisible();
  await lesson.getByLabel('Your explanation').fill('Signal over noise.');

  const report = String(await saved(student, button(lesson, 'Save the report')));
  for (const part of [
    'It will be &lt;b&gt;lost',
    'Weak &lt;img',
    'Signal over noise.',
    'Met: Waveform correlation',
    link,
    '#/workbench?s=1.',
  ])
    expect(report).toContain(part);
  expect(report.match(/src="data:image\/png/g).length).toBeGreaterThanOrEqual(7);
  await student.close();
});

test('the hidden source is the same for a seed, and is scored in millimetres once revealed', async ({ page }) => {
  await open(page, '/exercises/hidden?seed=5');
  await expect(page.locator('main')).toContainText('not for exams');
  await expect(page.locator('[data-metric=error_mm]')).toHaveCount(0);
  await button(page, 'Score and reveal').click();
  await settled(page);
  const truth = /at \((.*)\) mm/
    .exec(await page.getByRole('status').textContent())[1]
    .split(', ')
    .map(Number);
  expect(await metric(page, 'error_mm')).toBeCloseTo(Math.hypot(truth[0], truth[1] - 10, truth[2] - 80));
  await page.reload();
  for (const [axis, value] of truth.entries()) await type(page, `Your guess, ${'xyz'[axis]}`, value);
  await button(page, 'Score and reveal').click();
  await expect.poll(() => metric(page, 'error_mm')).toBeLessThan(0.01);
});
