// Compares maps saved as CSV, for the benchmark and the page's tests.

import assert from 'node:assert/strict';

/** The fourth column, scaled to a peak of 1. @param {Buffer} csv */
function scaledValues(csv) {
  const rows = String(csv).trim().split('\n').slice(1);
  const values = rows.map((line) => Number(line.split(',')[3]));
  const peak = values.reduce((a, b) => Math.max(a, b));
  return values.map((value) => value / peak);
}

/** The largest difference between two maps, each scaled to a peak of 1. @param {Buffer} ours @param {Buffer} theirs */
export function mapDifference(ours, theirs) {
  const [scaled, other] = [scaledValues(ours), scaledValues(theirs)];
  assert.equal(scaled.length, other.length, 'The maps have different numbers of points.');
  return scaled.reduce((most, value, at) => Math.max(most, Math.abs(value - (other[at] ?? Number.NaN))), 0);
}
