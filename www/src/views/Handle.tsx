import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Field } from '../controls/field.ts';
import { type Pair, PlacementContext, pointerAt, snap, toPixels } from './placement.ts';

export const ARROWS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Props {
  label: string;
  /** In the chart's units. */
  field: Field<Pair>;
  kind: 'source' | 'tip' | 'null' | 'corner' | 'cursor';
  step?: number;
  /** A letter or number beside it. */
  badge?: string;
}

/** Something on a figure that moves by pointer or arrow keys (five steps with Shift). */
export function Handle({ label, field, kind, step = 1, badge }: Props): JSX.Element | null {
  const placement = useContext(PlacementContext);
  if (!placement || !field.isFree) return null;
  const [left, top] = toPixels(placement, field.value);
  const move = ([u, v]: Pair): void => field.set([snap(u, step), snap(v, step)]);
  const press = (event: KeyboardEvent): void => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    const stride = (axis: Pair): number => Math.sign(axis[1] - axis[0]) * step * (event.shiftKey ? 5 : 1);
    move([field.value[0] + direction[0] * stride(placement.x), field.value[1] + direction[1] * stride(placement.y)]);
  };
  return (
    <button
      type="button"
      class={`handle ${kind}`}
      style={
        kind === 'cursor'
          ? { left: `${left}px`, top: `${placement.top}px`, height: `${placement.height}px` }
          : { left: `${left}px`, top: `${top}px` }
      }
      data-setting={field.path}
      aria-label={`${label}: drag, or use the arrow keys`}
      title={label}
      onKeyDown={press}
      onPointerDown={(event) => {
        event.stopPropagation();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        const handle = event.currentTarget;
        if (handle.hasPointerCapture(event.pointerId) && handle.parentElement)
          move(pointerAt(placement, handle.parentElement, event));
      }}
    >
      {badge && <span aria-hidden="true">{badge}</span>}
    </button>
  );
}

/** A vertical line that moves along the x axis. */
export function Cursor({
  field,
  ...rest
}: {
  label: string;
  field: Field<number>;
  step?: number;
  badge?: string;
}): JSX.Element {
  return (
    <Handle
      {...rest}
      kind="cursor"
      field={field.as<Pair>(
        (x) => [x, 0],
        ([x]) => x,
      )}
    />
  );
}

/** The two edges of a span of time. Neither can pass the other. */
export function SpanHandles({ label, field }: { label: string; field: Field<Pair> }): JSX.Element {
  const [from, to] = field.value;
  return (
    <>
      <Cursor label={`${label}, start`} field={field.at(0).clamped([-Infinity, to - 1])} />
      <Cursor label={`${label}, end`} field={field.at(1).clamped([from + 1, Infinity])} />
    </>
  );
}
