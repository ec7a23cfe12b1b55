// What a lecturer marks is what students get, and what they did is what is marked.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { Page } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { defaultScenario } from '../src/lab/types.ts';
import { builtInExercise, EXERCISES } from '../src/pages/course/lessons/index.ts';
import { lcmv, set, slider } from '../src/pages/course/lessons/parts.ts';
import { search } from '../src/pages/lecturers/search.ts';
import { allowed, forGroup, withKnobs } from '../src/pages/live/setup.ts';
import { asFile, finish, handIn, linkTo, madeLink, mark, move, predict } from './classroom.ts';
import { codeOf, contentOf } from './links.ts';
import { solutionsOf } from './solutions.ts';
import {
  button,
  choose,
  expect,
  figure,
  fixture,
  metric,
  open,
  openFiles,
  PHONE,
  SMALL,
  settled,
  test,
  type,
  unfold,
} from './support.ts';

const { id: _, ...outOfStep } = builtInExercise('out-of-step');
const small = {
  ...outOfStep,
  scenario: {
    ...defaultScenario,
    simulation: { ...defaultScenario.simulation, sensors: 'magnes37' },
    analysis: {
      ...defaultScenario.analysis,
      method: lcmv({ reg: 0.3 }),
      space: { kind: 'ball', step_mm: 12, radius_mm: 72 },
    },
  },
  knobs: [],
  varies: [],
  goals: [{ metric: 'rank', is: 'at least', value: 1 }],
};
const begin = (page: Page) => predict(page.locator('.exercise').first(), outOfStep.options[0]);
const number = (page: Page, name: string) => page.getByRole('spinbutton', { name, exact: true, includeHidden: true });

test('a lock holds through another method and another head, and nobody is accused of it', async ({ page }) => {
  const settings = { 'scenario.analysis.method.kind': 'free', 'scenario.simulation.head': 'free' };
  await page.goto(linkTo({ ...small, rules: { others: 'locked', settings } }));
  await begin(page);
  const reports = [];
  for (const [label, options] of Object.entries({
    Method: ['Dipole scan', 'sLORETA', 'LCMV beamformer'],
    Head: ['Real head: one sphere', 'Plain sphere'],
  }))
    for (const option of options) {
      await choose(page, label, option);
      await settled(page);
      if (option !== 'Dipole scan') await expect(number(page, 'Regularisation')).toHaveValue('0.3');
      await expect(number(page, 'Grid step')).toHaveValue('12');
      const { text } = await handIn(page, option);
      reports.push(asFile('report.html', text));
    }
  expect(String(reports.at(-1).buffer)).toContain('Nothing was changed.');

  const edited = String(reports[2].buffer).replace(/(.*reg&quot;:)0.3/s, '$10.05');
  const [forged, earlier] = [edited, edited.replace(',&quot;locksHeld&quot;:true', '')];
  const inner = zipSync({ 'report.html': reports[0].buffer });
  const archive = zipSync({
    ...Object.fromEntries(reports.map(({ buffer }, at) => [`Student ${at}_assignsubmission_file/report.html`, buffer])),
    'late/mine.zip': inner,
    '__MACOSX/._report.html': strToU8('x'),
    'empty/': new Uint8Array(),
  });
  await mark(
    page,
    { ...asFile('class.zip', ''), buffer: Buffer.from(archive) },
    { ...asFile('cut.zip', ''), buffer: Buffer.from(archive.slice(0, 2000)) },
    ...[forged, earlier, 'Sorry.', 'Sorry!', 'Sorry!'].map((text) => asFile('report.html', text)),
  );
  await page.reload();
  await expect(page.locator('.marking [role=status]')).toContainText(
    'Read: 7. Not read: 3. Repeats, which share a row: 1.',
  );
  const results = await page.locator('tbody td strong').allTextContents();
  expect(results.toSorted()).toEqual([
    ...Array(5).fill('Met'),
    expect.stringContaining('but with a locked'),
    expect.stringContaining('earlier Dipolab'),
  ]);
  await expect(page.locator('tbody th', { hasText: 'late/mine.zip' })).toContainText('Student 0_');
  await expect(page.locator('tbody')).toContainText('Method: from LCMV beamformer to sLORETA');
  await expect(page.locator('.marking .notes li').first()).toContainText('cut short');
});

test('a source keeps its locks when another is removed, and no switch gets round a lock', async ({ page }) => {
  const [first] = small.scenario.simulation.sources;
  const simulation = { ...small.scenario.simulation, sources: [first, { ...first, position_mm: [30, 0, 50] }] };
  const held = ['sources[1].position_mm', 'sources[1].orientation', 'sensor_noise.field_ft'];
  const settings = Object.fromEntries(held.map((path) => [`scenario.simulation.${path}`, 'locked']));
  await page.goto(
    linkTo({ ...small, scenario: { ...small.scenario, simulation }, rules: { others: 'free', settings } }),
  );
  await begin(page);
  await button(await unfold(page, 'Source 1'), 'Remove source 1').click();
  await expect(number(page, 'Position, x')).toHaveValue('30');
  await expect(number(page, 'Position, x')).toBeDisabled();
  await expect(page.locator('[data-setting$="patch_mm.on"]')).toHaveAttribute('data-access', 'locked');
  await expect(page.getByLabel('Set the noise by a ratio')).toBeDisabled();
  await type(page, 'Strength', 90);
  await settled(page);
  const { text } = await handIn(page, 'Student eight');
  await mark(page, asFile('a.html', text), asFile('b.html', text.replace(/(.*)\[30,0,50\]/s, '$1[35,0,50]')));
  await expect(page.locator('tbody tr', { hasText: 'a.html' })).toContainText(
    /Met(?!,).*strength \(nA·m\): from \d+ to 90/s,
  );
  await expect(page.locator('tbody tr', { hasText: 'b.html' })).toContainText('from 30 to 35 (locked)');
});

test('a lock that the first release reset is put right, and its open tab’s answers still arrive', async ({ page }) => {
  const link = linkTo({ ...small, rules: { others: 'free', settings: { 'scenario.analysis.method.reg': 'locked' } } });
  const scenario = { ...small.scenario, analysis: { ...small.scenario.analysis, method: lcmv() } };
  const value = { [`link ${link.slice(-16)}`]: { prediction: 'Mine', predicted: true, scenario } };
  await open(page, '/exercises/out-of-step');
  await begin(page);
  await page.evaluate(
    (entry) => localStorage.setItem('dipolab.progress', entry),
    JSON.stringify({ version: 1, value }),
  );
  await page.reload();
  await page.goto(link);
  await expect(page.locator('.exercise')).toContainText('You said: Mine');
  await expect(number(page, 'Regularisation')).toHaveValue('0.3');
  await open(page, '/course?group=5');
  await expect(page.locator('main')).toContainText('Your answers for no group are kept apart');
});

test('with every control free, the search tries the methods before time runs out', async ({ page }) => {
  await open(page, '/workbench?example=touch');
  await button(page, 'Make an exercise').click();
  await page.getByLabel('Title', { exact: true }).fill('Sharper');
  await page.getByRole('textbox', { name: 'Task' }).fill('Sharpen it.');
  await page.getByLabel('Goal’s metric').selectOption('spread_mm');
  await type(page, 'Goal’s value', 12);
  await madeLink(page);
  await expect(page.locator('[data-reach]')).toContainText('One way: Method: from sLORETA');
});

for (const files of [[], ['visual_raw.fif.gz']])
  test(`every control that is marked free appears, alone and in a lesson, for ${files[0] ?? 'a simulation'}`, async ({
    page,
    site,
  }) => {
    await page.route(`${site}data/*`, (route) => route.fulfill({ path: fixture(files[0]) }));
    await open(page, SMALL);
    if (files.length > 0) await openFiles(page, ...files.map(fixture));
    await button(page, 'Make an exercise').click();
    await button(page, 'Moving dipole').click();
    await page.getByLabel('Title', { exact: true }).fill('All');
    await page.getByRole('textbox', { name: 'Task' }).fill('Look.');
    await page.getByLabel('Goal’s metric').selectOption('rank');
    await page.getByLabel('Must be').selectOption('at least');
    const paths = (selector: string) =>
      page.locator(selector).evaluateAll((all: HTMLElement[]) => all.map(({ dataset }) => dataset.setting).sort());
    for (const others of ['free', 'hidden']) {
      await page.getByLabel('Controls that you leave alone').selectOption(others);
      await page.locator('.toolbar [data-setting$=".time_ms"] .access').selectOption('free');
      await settled(page);
      const marked = await paths('.control:has(> .access.free)');
      const [link, bench] = [await madeLink(page), page.url()];
      await expect(page.locator('[data-reach]')).toContainText('met from the start');
      const lesson = { version: 1, title: 'Chained', parts: [{ text: '', exercise: contentOf(link) }] };
      await page.goto(link);
      await page.getByLabel('Your prediction').fill(`With others ${others}.`);
      await button(page, 'Now try it').click();
      for (const address of [link, `./#/course/shared?s=${codeOf(lesson)}`]) {
        await page.goto(address);
        await expect(page.locator('.exercise')).toContainText(`You said: With others ${others}.`);
        await expect.poll(() => paths('.control[data-access=free]')).toEqual(marked);
      }
      await page.goto(bench);
    }
  });

test('the lecturer hears whether the goal is within reach, and is asked before a draft is replaced', async ({
  page,
}) => {
  const knobs = [slider('Strength', 'nA·m', [5, 95, 10], 5, set('scenario.simulation.sources[0].amplitude_nam'))];
  const exercise = { ...small, knobs, goals: [{ metric: 'correlation', is: 'at least', value: 0.95 }] };
  const edit = async (content: object) => {
    await open(page, '/lecturers');
    await page.getByLabel('Link of an exercise').fill(linkTo(content));
    await button(page, 'Edit it').click();
  };
  await edit(exercise);
  const link = await madeLink(page);
  await expect(page.locator('[data-reach=reached]')).toContainText(/Strength: from 5 nA·m to \d5 nA·m/);
  await type(page.locator('.author'), 'Goal’s value', 1.5);
  await expect(page.locator('[data-reach]')).toHaveCount(0);
  await madeLink(page);
  await expect(page.locator('[data-reach]')).toContainText(/out of reach.*to 95 nA·m/);

  await edit({ ...exercise, title: 'Another' });
  await expect(page.getByLabel('Link of an exercise')).toHaveValue('');
  await page.goBack();
  await expect(page.getByLabel('Goal’s value')).toHaveValue('1.5');
  await open(page, '/workbench?example=sphere');
  await button(page, 'Make an exercise').click();
  await page.getByRole('link', { name: 'Bring that back' }).click();
  await expect.poll(() => metric(page, 'rank')).toBe(37);
  await expect(page.getByRole('link', { name: 'Bring that back' })).toHaveCount(0);

  await page.goto(link);
  await begin(page);
  for (const value of [15, 25, 35]) {
    await page.getByRole('slider', { name: 'Strength' }).press('ArrowRight');
    await expect(number(page, 'Strength')).toHaveValue(`${value}`);
  }
});

test('every stop of a slider is a value that it can have', () => {
  for (let draw = 1; draw <= 200; draw++) {
    const [low, step] = [((draw * 37) % 101) / 10 - 5, [0.1, 0.25, 3, 10][draw % 4]];
    const knob = slider('', '', [low, low + 9 * step, step], low);
    for (let stop = 0; stop < 10; stop++) expect(allowed(knob, low + stop * step)).toBeCloseTo(low + stop * step, 8);
  }
});

test('the search finds a narrow goal of two controls behind a menu, and never meets one that is out of range', async () => {
  for (let draw = 1; draw <= 20; draw++) {
    const target = { x: (draw * 37) % 100, y: ((draw * 53) % 100) + (draw % 5 === 0 ? 110 : 0) };
    let state = { kind: 0, x: 50, y: 50 };
    const setter = (key: string) => (value: number) => Object.assign(state, { [key]: value });
    const offersAt = (at) => [
      { path: 'kind', label: '', options: [{ name: '', choose: () => setter('kind')(1 - at.kind) }] },
      ...['x', 'y'].map((key) => ({
        path: key,
        label: '',
        step: 1,
        range: [0, 100],
        number: { value: at[key], set: setter(key) },
      })),
    ];
    const after = (from, moves) => {
      state = { ...from };
      for (const make of moves) make();
      return state;
    };
    const numbersAt = async ({ kind, x, y }) => ({ miss: Math.hypot(x - target.x, y - target.y) + (kind ? 0 : 3) });
    let shortfall = Infinity;
    await search(
      [{ metric: 'miss', is: 'at most', value: 1 }],
      { start: state, offersAt, after, numbersAt },
      (found) => {
        shortfall = found.shortfall;
      },
    );
    expect(shortfall === 0, JSON.stringify(target)).toBe(target.y <= 100);
  }
});

/** Without its knobs, the first rejects every trial, and the second has a band around 0 Hz. */
const NEED_KNOBS = ['clean-it', 'find-the-rhythm'];

for (const { id, ...original } of EXERCISES.filter(({ id }) => process.env.DIPOLAB_COPIES || NEED_KNOBS.includes(id)))
  test(`a copy of ${id} opens, and gives students the same set-up @copies`, async ({ page }) => {
    await open(page, '/lecturers');
    await page.getByLabel('Link of an exercise').fill(`#/exercises/${id}`);
    await button(page, 'Edit it').click();
    await expect(page.locator('.author')).toBeVisible();
    await page.reload();
    await expect(page.locator('[data-metric=peak_x_mm]')).toBeVisible();
    await settled(page);
    await button(page, 'Make the link').click();
    if (!process.env.DIPOLAB_COPIES) await button(page, 'Stop the search').click();
    const link = await page.getByLabel('Exercise link').inputValue();
    const started = (exercise) => withKnobs(forGroup(exercise, exercise.varies, 4), exercise.knobs, []).scenario;
    const [copied, { data, analysis, simulation, seed }] = [started(contentOf(link)), started(original)];
    expect(copied).toMatchObject(
      JSON.parse(
        JSON.stringify({ seed, analysis, ...(data ? { data: { ...data, channels: 'eeg' } } : { simulation }) }),
      ),
    );
    if (process.env.DIPOLAB_COPIES) console.log(id, await page.locator('[data-reach]').allInnerTexts());
    await page.goto(link);
    await settled(page);
  });

test('the report of lesson 12 leads to its own recording', async ({ page }) => {
  const exercise = builtInExercise('unknown-recording');
  await open(page, '/exercises/unknown-recording');
  const panel = page.locator('.exercise');
  await predict(panel, exercise.options[0]);
  await move(panel, exercise, solutionsOf(exercise)[0]);
  await panel.getByLabel('Your explanation').fill('A rhythm rises on the left.');
  await finish(panel);
  const caption = await figure(page, 'axial').locator('figcaption').textContent();
  const { text } = await handIn(page, 'Student six');
  await page.goto('about:blank');
  await page.goto(/href="([^"]*#\/workbench[^"]*)"/.exec(text)[1]);
  await expect(figure(page, 'axial').locator('figcaption')).toHaveText(caption);
});

test('a hosted download shows its progress, and a cut one says what to do', async ({ page }) => {
  const bytes = readFileSync(fixture('small-ave.fif.gz'));
  let cut = () => {};
  const server = createServer(({ url }, response) => {
    const isData = url.startsWith('/data/');
    const body = isData ? bytes : readFileSync(fixture(`../../www/dist${url === '/' ? '/index.html' : url}`));
    const types = { js: 'text/javascript', css: 'text/css', gz: 'application/gzip' };
    response.writeHead(200, {
      'content-length': body.length,
      'content-type': types[url.split('.').pop()] ?? 'text/html',
    });
    if (!isData || server.isMended) return response.end(body);
    response.write(body.subarray(0, body.length >> 1));
    cut = () => response.destroy();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const tab = await page.context().newPage();
  const scenario = { ...small.scenario, data: {} };
  const exercise = { ...small, scenario, files: ['data/small-ave.fif.gz'], numbers: ['rank'] };
  await tab.goto(new URL(linkTo(exercise), `http://127.0.0.1:${server.address().port}/`).href);
  await expect(tab.locator('.downloading')).toContainText(/data\/small-ave.fif.gz: [\d.]+ MB of/);
  await expect(tab.locator('.downloading progress')).toHaveAttribute('value', /^0\.[45]/);
  cut();
  await expect(tab.getByRole('alert')).toContainText(/broke off.*try again/);
  server.isMended = true;
  await button(tab, 'Run again').click();
  await expect.poll(() => metric(tab, 'rank')).toBeGreaterThan(10);
  await tab.close();
  server.close().closeAllConnections();
});

test('on the whole workbench, the slices have room on a laptop and the goal stays in sight on a phone', async ({
  page,
}) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto(linkTo({ ...small, figures: [], rules: { others: 'free', settings: {} } }));
  await begin(page);
  await settled(page);
  expect((await figure(page, 'axial').locator('canvas').boundingBox()).height).toBeGreaterThan(220);
  await page.setViewportSize(PHONE.viewport);
  for (const id of ['axial', 'traces']) {
    await figure(page, id).scrollIntoViewIfNeeded();
    await expect(page.locator('.goals')).toBeInViewport({ ratio: 1 });
  }
});
