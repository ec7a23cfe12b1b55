// Every page and stored link shows what it showed when it was released.

import { readFileSync } from 'node:fs';
import { recordIn } from '../../tests/node/record.mjs';
import { choose, expect, fixture, open, openFiles, SPHERE, settled, test, type } from './support.ts';

const assertAsReleased = recordIn('released-pages.json');
const { links } = JSON.parse(readFileSync(fixture('browser-v1.json'), 'utf8'));

/** The metrics, the figures' words, and each control by the path that exercises lock it with. */
function shown(page) {
  return page.locator('main').evaluate((root) => {
    const each = (selector, entry) => Object.fromEntries([...root.querySelectorAll(selector)].map(entry));
    const reading = (input) =>
      input.type === 'checkbox' ? input.checked : (input.selectedOptions?.[0]?.text ?? input.value);
    return {
      metrics: each('[data-metric]', ({ dataset }) => [dataset.metric, Number(dataset.value)]),
      // A time that is measured is not the same twice.
      figures: each('[data-figure]:not([data-figure=field-time])', (figure) => [
        figure.dataset.figure,
        [...figure.querySelectorAll('.figure-title, figcaption')].map((part) => part.textContent),
      ]),
      controls: each('[data-setting]', (control) => [
        control.dataset.setting,
        [
          control.querySelector('label, .label')?.textContent.trim() ?? '',
          control.querySelector('.unit')?.textContent ?? '',
          control.dataset.access ?? null,
          ...[...control.querySelectorAll('input:not([type=range]), select')].map(reading),
        ],
      ]),
    };
  });
}

const STUDIES = ['coherent', 'eigenspace', 'deep-sss', 'wiener', 'eeg-contrast'];
const PATHS = { ...Object.fromEntries(STUDIES.map((id) => [id, `/study/${id}`])), ...links };

for (const [name, path] of Object.entries(PATHS))
  test(`${name} is as released`, async ({ page }) => {
    await open(page, path);
    assertAsReleased(name, await shown(page));
  });

test('each method of the workbench is as released', async ({ page }) => {
  await open(page, SPHERE);
  assertAsReleased('the new workbench', await shown(page));
  await openFiles(page, fixture('visual.csv'));
  // The record is of the settings that a file opened with before any were proposed.
  const data = { condition: await page.getByLabel('Condition').inputValue() };
  const head = { kind: 'sphere', origin_mm: [-1.1, 12.5, 43.6] };
  const scenario = { version: 1, data, analysis: { head, baseline_ms: [-125, 0] } };
  const buffer = Buffer.from(JSON.stringify(scenario));
  await page.locator('input[type=file]').setInputFiles({ name: 'plain.json', mimeType: 'application/json', buffer });
  await expect(page.getByLabel('Scan for one dipole')).not.toBeChecked();
  const names = `LCMV beamformer; Maximum contrast; MUSIC; Dipole scan; ICA and dipole fits; Minimum norm;
    Weighted minimum norm; Wiener, similarity prior; Wiener, distance prior; LORETA; dSPM; sLORETA; eLORETA`;
  await page.getByLabel('Grid step').evaluate((input: HTMLInputElement) => {
    input.value = '12';
    input.dispatchEvent(new Event('change'));
  });
  for (const name of names.split(/;\s+/)) {
    await choose(page, 'Method', name);
    if (name === 'LORETA') {
      // It started at 0.01 on the page, and now starts as on the command line.
      await expect(page.getByRole('spinbutton', { name: 'Regularisation' })).toHaveValue('0.1');
      await type(page, 'Regularisation', 0.01);
    }
    await settled(page);
    assertAsReleased(name, await shown(page));
  }
});
