import { useComputed } from '@preact/signals';
import type { ComponentChildren, JSX, TargetedMouseEvent } from 'preact';
import { useRef } from 'preact/hooks';
import { Menu } from '../controls/Menu.tsx';
import type { Figure, Target } from '../lab/types.ts';
import { useRun } from '../lab/useRun.ts';
import { EXPORTS } from './exportFigure.ts';
import { type Pair, PlacementContext, pointerAt } from './placement.ts';
import { useCanvas } from './useCanvas.ts';
import { useFilling } from './useFilling.ts';
import { useLasting } from './useLasting.ts';

interface Props {
  id: string;
  shape?: 'square' | 'chart' | 'wide' | 'large' | 'full' | 'tall' | 'strip';
  /** Hears clicks, in the chart's units. Whatever it sets must have a control too, for the keyboard. */
  onPick?: (at: Pair, figure: Figure) => void;
  /** Handles. */
  children?: ComponentChildren;
}

/** The figure's target nearest to a point. */
export function nearestTarget({ targets }: Figure, [u, v]: Pair): Target | undefined {
  const distances = targets.map(({ at }) => Math.hypot(at[0] - u, at[1] - v));
  return targets[distances.indexOf(Math.min(...distances))];
}

function ExportMenu({ figure, exports }: { figure: Figure; exports: typeof EXPORTS }): JSX.Element {
  return (
    <Menu class="export">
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
        {Object.entries(exports).map(([format, save]) => (
          <button type="button" key={format} onClick={() => save(figure)}>
            {format}
          </button>
        ))}
      </div>
    </Menu>
  );
}

export function FillButton({
  name,
  isFilling,
  onClick,
}: {
  name: string;
  isFilling: boolean;
  onClick: () => void;
}): JSX.Element {
  const label = isFilling ? 'Leave the full screen' : `Fill the screen with ${name}`;
  return (
    <button
      type="button"
      class="quiet fill"
      aria-label={label}
      title={isFilling ? label : 'Fill the screen'}
      onClick={onClick}
    >
      <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
        <path
          d={isFilling ? 'M2 2l10 10M12 2 2 12' : 'M1 5V1h4M9 1h4v4M13 9v4H9M5 13H1V9'}
          fill="none"
          stroke="currentColor"
          stroke-width="1.400"
        />
      </svg>
    </button>
  );
}

interface FrameProps {
  id: string;
  shape: Props['shape'];
  exports?: typeof EXPORTS;
  /** Under the picture. */
  legend?: ComponentChildren;
  /** The picture. */
  children: ComponentChildren;
}

/** Title, subject, buttons and summary. */
export function FigureFrame({ id, shape, exports = EXPORTS, legend, children }: FrameProps): JSX.Element {
  const run = useRun();
  const shown = run.figure(id);
  const fresh = useComputed(() => (!shown.value ? 'none' : shown.value.turn < run.turn.value ? 'no' : 'yes'));
  const figure = shown.value;
  const isDimmed = useLasting(fresh.value === 'no');
  const frame = useRef<HTMLElement>(null);
  const [isFilling, toggleFilling] = useFilling(frame);
  return (
    <figure ref={frame} class={`figure ${shape}`} data-figure={id} data-fresh={fresh.value} data-dimmed={isDimmed}>
      <div class="figure-head">
        <span class="figure-title">{figure?.title}</span>
        {figure && <ExportMenu figure={figure} exports={exports} />}
        {figure && <FillButton name={figure.title} isFilling={isFilling} onClick={toggleFilling} />}
        {figure?.subject && <span class="figure-subject">{figure.subject}</span>}
      </div>
      <div class="plot">{children}</div>
      {legend}
      <figcaption>{figure?.summary}</figcaption>
    </figure>
  );
}

export function FigureView({ id, shape = 'chart', onPick, children }: Props): JSX.Element {
  const shown = useRun().figure(id);
  const [canvas, placement] = useCanvas(shown);
  const figure = shown.value;
  const pick = (event: TargetedMouseEvent<HTMLCanvasElement>): void => {
    if (figure && placement.value) onPick?.(pointerAt(placement.value, event.currentTarget, event), figure);
  };
  return (
    <FigureFrame id={id} shape={shape}>
      <canvas
        ref={canvas}
        class={onPick && 'pickable'}
        role="img"
        aria-label={figure?.title ?? 'Not drawn yet'}
        onClick={pick}
      />
      <PlacementContext.Provider value={figure ? placement.value : null}>{children}</PlacementContext.Provider>
    </FigureFrame>
  );
}
