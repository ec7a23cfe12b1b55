// The answer says where, how sure and how far off, and shows it.

import { expectAccessible } from './accessibility.ts';
import { button, caption, distance, expect, figure, open, SMALL, saved, settled, test, type } from './support.ts';

/** The rows of a series in a slice's CSV, as points. */
async function series(page, name) {
  const slice = figure(page, 'axial');
  await slice.locator('summary').click();
  const rows = String(await saved(page, button(slice, 'CSV'))).split('\n');
  return rows.filter((row) => row.startsWith(name)).map((row) => row.split(',').slice(1, 3).map(Number));
}

test("the example's answer holds its true source, and shows the other places where that could be", async ({ page }) => {
  await open(page, SMALL);
  await button(page, 'Try an example file').click();
  const answer = page.getByRole('region', { name: 'The answer' });
  await expect(answer).toContainText(/One source at 1[12]\d ms, in the right lateral occipital region, to within/);
  await expect(answer).toContainText('at most once in 1000 tries');
  await settled(page);
  const radius = Number((await answer.innerText()).match(/within (\d+) mm/)[1]);
  const mni = (await page.locator('.stage > .readout').innerText()).replaceAll('−', '-').match(/MNI \((.*?)\)/)[1];
  expect(distance(mni.split(',').map(Number), [32, -84, 6])).toBeLessThan(radius);
  expect(radius).toBeLessThan(25);

  await answer.getByText('Regions, and how we know').click();
  await expect(answer).toContainText(/likeliest first: right lateral occipital, .*right (lingual|pericalcarine)/);
  await expectAccessible(page);
  await answer.getByText('Regions, and how we know').click();

  await button(page, 'Show me the other places it could be').click();
  await expect(caption(page, 'cortex')).toContainText('a dot a place where it could be');
  await button(page, 'Slices').click();
  await settled(page);
  const [ring, places] = [await series(page, '95 % radius'), await series(page, 'Other places')];
  const center = [0, 1].map((axis) => (ring[0][axis] + ring[36][axis]) / 2);
  expect(distance(ring[0], center)).toBeCloseTo(radius, 1);
  expect(places).toHaveLength(200);
  expect(places.filter((place) => distance(place, center) <= radius).length).toBeGreaterThanOrEqual(190);

  await type(page, 'Time', -100);
  await expect(answer).toContainText('No source stands out at -100 ms');
  await expect(button(page, 'Show me the other places it could be')).toHaveCount(0);
});
