import type { JSX } from 'preact';
import { type Field, items } from '../../controls/field.ts';
import type { Triple } from '../../lab/run.ts';
import type { Source } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { FigureView, nearestTarget } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { HeadView } from '../../views/head/HeadView.tsx';
import { Notes } from '../../views/Status.tsx';
import { FurtherReadout } from './Readout.tsx';
import { MOST_HANDLES, Slices } from './Slices.tsx';
import { Stage } from './Stage.tsx';
import type { Work } from './state.ts';
import { analysisOf, TimeControl, useCursors, ViewControls } from './ViewControls.tsx';

interface Props {
  all: Field<Work>;
  sources: Field<Source[]> | null;
  /** What goes under the stage, with the cursors that it shares. */
  children: (crosshair: Field<Triple>, time: Field<number>) => JSX.Element;
}

export function Views({ all, sources, children }: Props): JSX.Element {
  const [run, view] = [useRun(), all.at('view')];
  const { time, inside, crosshair, channel } = useCursors(all);
  const scrub = time.clamped(inside).as((value) => value, Math.round);
  // Until the first run has shown whether there is a cortex, the stage keeps the room that was asked for.
  const hasCortex = Boolean(run.figure('cortex').value) || (view.value.head_first && !run.figure('waveform').value);
  const showsHead = hasCortex && view.value.head_first;
  // A click on the cortex moves the nearest source there, or without one the crosshair.
  const place = (position: Triple): void => {
    const distances = (sources?.value ?? []).map(({ position_mm }) =>
      Math.hypot(...position_mm.map((value, axis) => value - (position[axis] ?? 0))),
    );
    const nearest = distances.indexOf(Math.min(...distances));
    if (sources && nearest >= 0)
      sources
        .at(nearest)
        .update((old) => ({ ...old, position_mm: position, patch_mm: old.cells ? null : (old.patch_mm ?? 0) }));
    else crosshair.set(position);
  };
  const count = sources?.value.length;
  const places = sources
    ? items(sources)
        .slice(0, MOST_HANDLES)
        .map((source) => source.at('position_mm'))
    : [];
  const head = <HeadView id="cortex" inflated={view.value.inflated} onPlace={place} sources={places} />;
  const slices = <Slices crosshair={crosshair} sources={sources} />;
  const field = (
    <FigureView
      id="field"
      shape="square"
      onPick={(at, figure) => channel.set(nearestTarget(figure, at)?.name ?? null)}
    />
  );
  return (
    <>
      {sources && view.value.both_modalities && (
        <div class="figures of-2">
          <FigureView id="both-meg" shape="square" />
          <FigureView id="both-eeg" shape="square" />
        </div>
      )}
      <Stage view={view} time={scrub} showsHead={hasCortex ? showsHead : null} sources={count}>
        {showsHead ? head : slices}
        {showsHead && field}
      </Stage>
      <Notes />
      {showsHead && <div class="figures of-3">{slices}</div>}
      <FurtherReadout method={analysisOf(all).value.method} sources={count} />
      {children(crosshair, scrub)}
      <div class="panel toolbar">
        <TimeControl all={all} />
        <ViewControls all={all} />
      </div>
      <div class="figures of-3">
        {!showsHead && field}
        <FigureView id="traces" shape="wide" onPick={([at]) => scrub.set(at)}>
          <Cursor label="Time" field={scrub} />
        </FigureView>
        {hasCortex && !showsHead && head}
        <FigureView id="layout" shape="square" />
        {run.figure('head-fit').value && <FigureView id="head-fit" shape="square" />}
      </div>
    </>
  );
}
