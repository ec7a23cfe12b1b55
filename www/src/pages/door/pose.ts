// The front door's current. Its direction is kept against the scalp, so that it is carried along when the current moves.

import type { Triple } from '../../lab/run.ts';

export interface Pose {
  position_mm: Triple;
  /** Along the scalp. */
  turn_deg: number;
  /** 0 lies along the scalp, and 90 points straight out. */
  tilt_deg: number;
}

/** `from + length · direction`. */
export const along = (from: Triple, direction: Triple, length: number): Triple =>
  from.map((value, axis) => value + length * (direction[axis] ?? 0)) as Triple;

export function outwardAt(position: Triple, center: Triple): Triple {
  const offset = along(position, center, -1);
  return along([0, 0, 0], offset, 1 / Math.hypot(...offset));
}

/** A unit vector. */
export function directionOf({ position_mm, turn_deg, tilt_deg }: Pose, center: Triple): Triple {
  const [turn, tilt] = [(turn_deg * Math.PI) / 180, (tilt_deg * Math.PI) / 180];
  const outward = outwardAt(position_mm, center);
  // A direction at the top of the head, slid down the shortest way. That is smooth everywhere but under the chin.
  const atTop: Triple = [Math.sin(turn), Math.cos(turn), 0];
  const lean = (atTop[0] * outward[0] + atTop[1] * outward[1]) / (1 + outward[2]);
  const flat = along(atTop, along(outward, [0, 0, 1], 1), -lean);
  return along(along([0, 0, 0], flat, Math.cos(tilt)), outward, Math.sin(tilt));
}
