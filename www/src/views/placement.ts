import { createContext } from 'preact';
import type { Triple } from '../lab/run.ts';

export type Pair = [number, number];

/** Where a chart's axes are on its canvas, in CSS pixels, and what they span. */
export interface Placement {
  left: number;
  top: number;
  width: number;
  height: number;
  x: Pair;
  y: Pair;
  /** How much larger than usual its text and marks are. */
  zoom: number;
}

export const PlacementContext = createContext<Placement | null>(null);

const unit = (value: number): number => Math.min(Math.max(value, 0), 1);

/** Held to the axes, so that a handle can always be reached. */
export function toPixels({ left, top, width, height, x, y }: Placement, [u, v]: Pair): Pair {
  return [left + width * unit((u - x[0]) / (x[1] - x[0])), top + height * (1 - unit((v - y[0]) / (y[1] - y[0])))];
}

/** Where a pointer is in the chart's units, held to the axes. `plot` is the element that the canvas fills. */
export function pointerAt({ left, top, width, height, x, y }: Placement, plot: Element, event: MouseEvent): Pair {
  const box = plot.getBoundingClientRect();
  const across = unit((event.clientX - box.left - left) / width);
  const up = 1 - unit((event.clientY - box.top - top) / height);
  return [x[0] + across * (x[1] - x[0]), y[0] + up * (y[1] - y[0])];
}

export function snap(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(10)) + 0;
}

/** A position as it is shown and typed, to a tenth of a millimetre. */
export function tenths(position_mm: Triple = [0, 0, 0]): Triple {
  return position_mm.map((value) => snap(value, 0.1)) as Triple;
}
