import type { JSX } from 'preact';
import { Choice, Toggle } from '../../controls/choices.tsx';
import { type Field, items } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import type { Analysis, SensorKind, Source, View } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { FigureView, nearestTarget } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { HeadView } from '../../views/head/HeadView.tsx';
import { type Pair, tenths } from '../../views/placement.ts';
import { Notes } from '../../views/Status.tsx';
import { FurtherReadout } from './Readout.tsx';
import { MOST_HANDLES, Slices } from './Slices.tsx';
import { Stage } from './Stage.tsx';

const KINDS: Record<SensorKind, string> = {
  magnetometer: 'Magnetometers',
  axial_gradiometer: 'Axial gradiometers',
  planar_gradiometer: 'Planar gradiometers',
  electrode: 'Electrodes',
};

interface Props {
  view: Field<View>;
  analysis: Field<Analysis>;
  sources: Field<Source[]> | null;
  span: Pair;
  /** What goes under the stage, with the cursors that it shares. */
  children: (crosshair: Field<Triple>, time: Field<number>) => JSX.Element;
}

export function Views({ view, analysis, sources, span, children }: Props): JSX.Element {
  const run = useRun();
  const here = tenths(run.positions.value.crosshair);
  const crosshair = view.at('crosshair_mm').or(here);
  const following = view.at('crosshair_mm').as(
    (value) => value === null,
    (follow) => (follow ? null : here),
  );
  const time = analysis.at('time_ms').or(Math.round(run.readings.value.time_ms ?? span[0]));
  const inside: Pair = [Math.ceil(span[0]), Math.floor(span[1])];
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
  // The later of the two choices holds.
  const kind = view.named('kind').as(
    (held) => held.kind,
    (chosen, old) => ({ ...old, kind: chosen, channel: null }),
  );
  const channel = view.named('channel').as(
    (held) => held.channel,
    (chosen, old) => ({ ...old, channel: chosen, kind: undefined }),
  );
  const channels = (run.figure('traces').value?.targets ?? []).map(({ name }) => ({
    value: name as string | null,
    name,
  }));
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
      <Stage view={view} time={scrub} showsHead={hasCortex ? showsHead : null} isRecorded={!sources}>
        {showsHead ? head : slices}
        {showsHead && field}
      </Stage>
      <Notes />
      {showsHead && <div class="figures of-3">{slices}</div>}
      <FurtherReadout method={analysis.value.method} />
      {children(crosshair, scrub)}
      <div class="panel toolbar">
        <Quantity label="Time" field={time} unit="ms" range={inside} />
        <Quantities label="Crosshair" field={crosshair} unit="mm" step={5} hint={run.addresses.value.crosshair} />
        <div>
          <Toggle label="Follow the peak" field={following} />
          <Toggle label="Square voxels" field={view.at('voxels')} />
          {hasCortex && <Toggle label="Inflate the cortex" field={view.at('inflated')} />}
          {sources && <Toggle label="MEG beside EEG" field={view.at('both_modalities')} />}
        </div>
        {run.kinds.value.length > 1 && (
          <Choice
            label="Sensors shown"
            field={kind}
            options={[
              { value: undefined, name: 'Those of the channel' },
              ...run.kinds.value.map((value) => ({ value, name: KINDS[value] })),
            ]}
          />
        )}
        <Choice label="Channel" field={channel} options={[{ value: null, name: 'The strongest' }, ...channels]} />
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
