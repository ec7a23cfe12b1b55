import { type Signal, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { complain } from '../../../app/notice.ts';
import { about } from '../../../controls/about.ts';
import { Optional } from '../../../controls/choices.tsx';
import { Field } from '../../../controls/field.ts';
import { Quantity } from '../../../controls/numbers.tsx';
import type { Triple } from '../../../lab/run.ts';
import type { Playhead } from '../../../lab/types.ts';
import { useRun } from '../../../lab/useRun.ts';
import { FigureView } from '../../../views/FigureView.tsx';
import { Slices } from '../Slices.tsx';
import { save } from '../saving.ts';
import { subjectOf, work } from '../state.ts';

/** A film plays once in this time, if its frames can be drawn that fast. */
const LOOP_MS = 5000;

export function Film({
  step,
  playhead,
  crosshair,
  isGrid,
}: {
  step: Field<number | null>;
  playhead: Signal<Playhead>;
  crosshair: Field<Triple>;
  isGrid: boolean;
}): JSX.Element {
  const run = useRun();
  const isPlaying = useSignal(false);
  const { frames = 1, frame = 0, time_ms = 0, first_ms = 0, step_ms = 1 } = run.readings.value;
  const goTo = (next: number): void => {
    playhead.value = { ...playhead.peek(), frame: next };
  };
  // The next frame is asked for when this one has come, so a slow device plays slowly and stays responsive.
  useSignalEffect(() => {
    const { frames: count = 1, frame: shown = 0 } = run.readings.value;
    if (!isPlaying.value || run.state.value !== 'ready') return;
    const timer = setTimeout(() => goTo((shown + 1) % count), Math.min(LOOP_MS / count, 200));
    return () => clearTimeout(timer);
  });
  const stopAt = (next: number): void => {
    isPlaying.value = false;
    goTo(Math.min(Math.max(Math.round(next), 0), frames - 1));
  };
  const hasCortex = Boolean(run.figure('film-cortex').value);
  return (
    <>
      <div class="toolbar">
        <div class="player">
          <button
            type="button"
            class="primary"
            onClick={() => {
              isPlaying.value = !isPlaying.value;
            }}
          >
            {isPlaying.value ? 'Pause' : 'Play'}
          </button>
          <input
            type="range"
            aria-label="Frame"
            aria-valuetext={`${time_ms.toFixed(0)} ms`}
            min={0}
            max={frames - 1}
            value={playhead.value.frame ?? frame}
            onInput={(event) => stopAt(event.currentTarget.valueAsNumber)}
          />
          <span class="metric" data-film-time={time_ms}>
            {time_ms.toFixed(0)} ms
          </span>
        </div>
        <Quantity
          label="Threshold"
          unit="%"
          range={[0, 95]}
          step={5}
          field={Field.of(playhead, 'view.film').at('threshold_percent').clamped([0, 100])}
        />
        <div>
          <Optional label="Set the step" field={step} start={Number(step_ms.toPrecision(3))}>
            {(chosen) => <Quantity {...about('explore.step_ms')} field={chosen} />}
          </Optional>
        </div>
        <div class="buttons">
          <button type="button" onClick={() => save('film', 'map_stc', subjectOf(work.peek())).catch(complain)}>
            Save as .stc
          </button>
          {isGrid && (
            <button type="button" onClick={() => save('film', 'map_nifti', subjectOf(work.peek())).catch(complain)}>
              Save as NIfTI
            </button>
          )}
        </div>
      </div>
      <p class="address" data-address="frame">
        {run.addresses.value.frame && `Strongest now: ${run.addresses.value.frame}`}
      </p>
      <div class="figures of-3">
        <Slices prefix="film-" crosshair={crosshair} sources={null} />
        {hasCortex && <FigureView id="film-cortex" shape="square" />}
        <FigureView
          id="film-course"
          shape={hasCortex ? 'wide' : 'full'}
          onPick={([at]) => stopAt((at - first_ms) / step_ms)}
        />
      </div>
    </>
  );
}
