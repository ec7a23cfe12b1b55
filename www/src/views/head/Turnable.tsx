// The page's side of a 3-D view: its canvas, what can be dragged on it, and its colour bar.

import type { JSX, RefObject } from 'preact';
import { useRef } from 'preact/hooks';
import type { ColorBar } from '../../lab/types.ts';
import { ARROWS } from '../Handle.tsx';
import type { Pair } from '../placement.ts';
import type { Viewer } from './viewer.ts';

const TURN = 0.2;
/** A pointer that moves less than this between down and up has clicked, in pixels. */
const CLICK_PX = 5;
/** Of the canvas, for an arrow key. */
const STEP = 0.015;

function placeOf(event: MouseEvent, plot: Element): Pair {
  const box = plot.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

interface Props {
  canvas: RefObject<HTMLCanvasElement | null>;
  viewer: Viewer | undefined;
  onPick: (at: Pair) => void;
}

export function Turnable({ canvas, viewer, onPick }: Props): JSX.Element {
  const pressed = useRef<Pair>([0, 0]);
  const press = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (event.key === 'Enter') onPick([0.5, 0.5]);
    if (!arrow) return;
    event.preventDefault();
    viewer?.turn(-TURN * arrow[0], -TURN * arrow[1]);
  };
  return (
    <canvas
      ref={canvas}
      class="turnable"
      tabIndex={0}
      role="img"
      aria-label="The head in 3-D. Arrow keys turn it; Enter picks the middle."
      onPointerDown={(event) => {
        pressed.current = [event.clientX, event.clientY];
      }}
      onPointerUp={(event) => {
        const [x, y] = pressed.current;
        if (Math.hypot(event.clientX - x, event.clientY - y) < CLICK_PX) onPick(placeOf(event, event.currentTarget));
      }}
      onKeyDown={press}
    />
  );
}

interface GripProps {
  label: string;
  at: Pair;
  kind: string;
  badge?: string;
  onMove: (to: Pair) => void;
  /** If an arrow key should not move it a step that way. */
  onArrow?: (direction: Pair) => void;
}

/** A handle over the 3-D view. */
export function Grip({ label, at, kind, badge, onMove, onArrow }: GripProps): JSX.Element {
  const press = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = STEP * (event.shiftKey ? 4 : 1);
    if (onArrow) onArrow(arrow);
    else onMove([at[0] + step * arrow[0], at[1] - step * arrow[1]]);
  };
  const percent = (share: number): string => `${100 * Math.min(Math.max(share, 0), 1)}%`;
  return (
    <button
      type="button"
      class={`handle grip ${kind}`}
      style={{ left: percent(at[0]), top: percent(at[1]) }}
      aria-label={`${label}: drag me, or use the arrow keys`}
      onKeyDown={press}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => {
        const grip = event.currentTarget;
        if (grip.hasPointerCapture(event.pointerId) && grip.parentElement) onMove(placeOf(event, grip.parentElement));
      }}
    >
      {badge && <span aria-hidden="true">{badge}</span>}
    </button>
  );
}

export function Ramp({ bar }: { bar: ColorBar }): JSX.Element {
  const ramp = bar.ramp.map((color) => `rgb(${color.join(' ')})`).join();
  const [low, high] = bar.range.map((value) => Number(value.toPrecision(3)));
  return (
    <div class="color-bar">
      <span>{bar.label}</span>
      <span>
        {low} <i style={{ background: `linear-gradient(90deg, ${ramp})` }} /> {high}
      </span>
    </div>
  );
}
