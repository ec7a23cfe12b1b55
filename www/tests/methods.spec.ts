import { readFileSync } from 'node:fs';
import { METHODS } from '../src/lab/tables.ts';
import {
  caption,
  choose,
  expect,
  fixture,
  mapDifference,
  open,
  openFiles,
  peak,
  printed,
  SMALL,
  savedFromMenu,
  settled,
  test,
} from './support.ts';

const NAMES = 'lcmv contrast music ica mne weighted wiener distance loreta dspm sloreta eloreta dipole'.split(' ');
/** The scenario's time counts only for a method of one moment. */
const NEEDS = { dipole: ['--time', '100'] };

test('a method from the menu gives the command line’s map, and the caption names its peak', async ({ page }, info) => {
  await open(page, SMALL);
  await openFiles(page, fixture('visual.csv'));
  // In place of the plan, settings that are short to give as flags.
  const analysis = {
    head: { kind: 'sphere', origin_mm: [-1, 12, 44] },
    space: { kind: 'ball', step_mm: 12, radius_mm: 72 },
    baseline_ms: [-125, 0],
    time_ms: 100,
  };
  const flags = '--as-is --origin -1,12,44 --grid 12 --radius 72 --baseline -125,0'.split(' ');
  const data = { condition: await page.getByLabel('Condition').inputValue() };
  const buffer = Buffer.from(JSON.stringify({ version: 1, data, analysis }));
  await page.locator('input[type=file]').setInputFiles({ name: 'plain.json', mimeType: 'application/json', buffer });
  await expect(page.getByLabel('Scan for one dipole')).toHaveCount(0);

  for (const name of NAMES) {
    await choose(page, 'Method', METHODS.find((entry) => entry.name === name).label);
    const [map, needs] = [info.outputPath(`${name}.csv`), NEEDS[name] ?? []];
    const { peaks } = printed('scan', fixture('visual.csv'), '--method', name, '--map', map, ...flags, ...needs);
    await settled(page);
    expect.soft(await peak(page), name).toEqual(peaks[0].position_mm);
    expect.soft(await caption(page, 'axial').textContent(), name).toContain(`(${peaks[0].position_mm.join(', ')}) mm`);
    expect.soft(mapDifference(await savedFromMenu(page, 'Map as CSV'), readFileSync(map)), name).toBeLessThan(1e-3);
  }
});
