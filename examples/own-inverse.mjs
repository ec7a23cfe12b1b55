// An inverse of your own, built on Dipolab's lead fields and scored on dipoles whose places are known.
// It is a matched filter, ‖Lᵀb‖² / ‖L‖^(2·depth). With a depth of 0 the points near the sensors always win.

import { leadField } from 'dipolab';

const space = /** @type {const} */ ({ kind: 'ball', step_mm: 10, radius_mm: 70 });
const { gain, channels, positions_mm: positions } = await leadField('ctf151', { space });

/** @type {(point: number, axis: number) => Float64Array} */
const column = (point, axis) => gain.subarray((3 * point + axis) * channels.length).subarray(0, channels.length);
/** @type {(a: Float64Array, b: Float64Array) => number} */
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
/** @type {(term: (axis: number) => number) => number} */
const overAxes = (term) => term(0) + term(1) + term(2);

const sizes = positions.map((_, point) => overAxes((axis) => dot(column(point, axis), column(point, axis))));
const tried = [...positions.keys()].filter((point) => positions[point][2] >= 20).filter((_, at) => at % 10 === 0);

for (const depth of [0, 1]) {
  let total = 0;
  for (const truth of tried) {
    // The field of 20 nA·m along y.
    const field = column(truth, 1).map((value) => value * 20e-9);
    const map = sizes.map((size, point) => overAxes((axis) => dot(column(point, axis), field) ** 2) / size ** depth);
    const peak = positions[map.indexOf(Math.max(...map))];
    total += Math.hypot(...peak.map((value, axis) => value - positions[truth][axis]));
  }
  console.log(`depth ${depth}: mean error ${(total / tried.length).toFixed(1)} mm over ${tried.length} dipoles`);
}
