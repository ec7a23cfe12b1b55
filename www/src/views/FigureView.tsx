import { useComputed } from '@preact/signals';
import type { ComponentChildren, JSX, TargetedMouseEvent } from 'preact';
import type { Figure } from '../lab/types.ts';
import { useRun } from '../lab/useRun.ts';
import { EXPORTS } from './exportFigure.ts';
import { type Pair, PlacementContext, pointerAt } from './placement.ts';
import { useCanvas } from './useCanvas.ts';

interface Props {
  id: string;
  shape?: 'square' | 'chart' | 'wide' | 'large';
  /** Hears clicks, in the chart's units. Whatever it sets must have a control too, for the keyboard. */
  onPick?: (at: Pair, figure: Figure) => void;
  /** Handles. */
  children?: ComponentChildren;
}

/** The name of the figure's target nearest to a point. */
export function nearestTarget({ targets }: Figure, [u, v]: Pair): string | null {
  const distances = targets.map(({ at }) => Math.hypot(at[0] - u, at[1] - v));
  return targets[distances.indexOf(Math.min(...distances))]?.name ?? null;
}

function ExportMenu({ figure }: { figure: Figure }): JSX.Element {
  return (
    <details class="export">
      <summary aria-label={`Save ${figure.title}`} title="Save">
        <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
          <path
            d="M7 1v8M3.500 6L7 9.500 10.500 6M2 12.500h10"
            fill="none"
            stroke="currentColor"
            stroke-width="1.400"
          />
        </svg>
      </summary>
      <div>
        {Object.entries(EXPORTS).map(([format, save]) => (
          <button
            type="button"
            key={format}
            onClick={(event) => {
              save(figure);
              event.currentTarget.closest('details')?.removeAttribute('open');
            }}
          >
            {format}
          </button>
        ))}
      </div>
    </details>
  );
}

export function FigureView({ id, shape = 'chart', onPick, children }: Props): JSX.Element {
  const run = useRun();
  const shown = run.figure(id);
  const [canvas, placement] = useCanvas(shown);
  // During a drag, the latest answer is as fresh as can be; only figures older than that are dimmed.
  const stale = useComputed(() => (shown.value?.turn ?? 0) < run.answered.value).value;
  const behind = useComputed(() => run.answered.value < run.turn.value).value;
  const figure = shown.value;
  const pick = (event: TargetedMouseEvent<HTMLCanvasElement>): void => {
    if (figure && placement.value) onPick?.(pointerAt(placement.value, event.currentTarget, event), figure);
  };
  return (
    <figure class={`figure ${shape}`} data-figure={id} data-fresh={!figure ? 'none' : stale || behind ? 'no' : 'yes'}>
      <div class="figure-head">
        <span class="figure-title">{figure?.title}</span>
        {figure && <ExportMenu figure={figure} />}
      </div>
      <div class="plot">
        <canvas
          ref={canvas}
          class={onPick && 'pickable'}
          role="img"
          aria-label={figure?.title ?? 'Not drawn yet'}
          onClick={pick}
        />
        <PlacementContext.Provider value={figure ? placement.value : null}>{children}</PlacementContext.Provider>
      </div>
      <figcaption>{figure?.summary}</figcaption>
    </figure>
  );
}
