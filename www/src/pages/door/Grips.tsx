// The handles that move and turn the front door's current.

import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Field } from '../../controls/field.ts';
import { Grip } from '../../views/head/Turnable.tsx';
import { type Pair, tenths } from '../../views/placement.ts';
import { along, directionOf, outwardAt, type Pose } from './pose.ts';
import type { Built } from './useDoorStage.ts';

/** How far under the cortex's outer surface the current lies. */
const DEPTH_MM = 4;
const TURNS_DEG = Array.from({ length: 360 }, (_, index) => index - 179);

export function movedTo({ stage, center }: Built, pose: Pose, at: Pair): Pose {
  const surface = stage.slide(at);
  return { ...pose, position_mm: tenths(along(surface, outwardAt(surface, center), -DEPTH_MM)) };
}

export function Grips({ head, pose, isNew }: { head: Built; pose: Field<Pose>; isNew: boolean }): JSX.Element {
  const { stage, center } = head;
  const { viewer } = stage;
  const [, setViews] = useState(0);
  useLayoutEffect(() => {
    viewer.onChange = () => setViews((count) => count + 1);
  }, [viewer]);
  const { position_mm } = pose.value;
  const base = viewer.project(position_mm);
  const tipOf = (shown: Pose): Pair => viewer.project(along(position_mm, directionOf(shown, center), stage.tip_mm));

  // Of all turns, the one that looks on the screen as if it pointed at the pointer.
  const aim = (to: Pair): void => {
    const bearing = ([x, y]: Pair): number => Math.atan2(y - base[1], (x - base[0]) * viewer.camera.aspect);
    const fits = TURNS_DEG.map((turn_deg) =>
      Math.cos(bearing(tipOf({ position_mm, turn_deg, tilt_deg: 0 })) - bearing(to)),
    );
    pose.at('turn_deg').set(TURNS_DEG[fits.indexOf(Math.max(...fits))] ?? 0);
  };
  // From the surface above the current, since a step from its own place would be lost to parallax.
  const over = viewer.project(along(position_mm, outwardAt(position_mm, center), DEPTH_MM));
  const nudge = ([across, up]: Pair): void =>
    pose.update((old) => movedTo(head, old, [over[0] + (0.02 * across) / viewer.camera.aspect, over[1] - 0.02 * up]));
  return (
    <>
      <Grip
        kind="aim"
        label="Turn the current"
        at={tipOf(pose.value)}
        onMove={aim}
        onArrow={([across, up]) => pose.at('turn_deg').update((old) => ((old + 10 * (across - up) + 540) % 360) - 180)}
      />
      <Grip
        kind={isNew ? 'carry new' : 'carry'}
        label="Move the current"
        badge={isNew ? 'Drag me' : undefined}
        at={base}
        onMove={(to) => pose.update((old) => movedTo(head, old, to))}
        onArrow={nudge}
      />
    </>
  );
}
