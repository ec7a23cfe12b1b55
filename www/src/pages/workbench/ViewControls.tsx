// The controls of what is looked at: time, crosshair, threshold and channel.

import type { JSX } from 'preact';
import { Choice, Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import type { Analysis, SensorKind, View } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { type Pair, tenths } from '../../views/placement.ts';
import { timeSpan, type Work } from './state.ts';

const KINDS: Record<SensorKind, string> = {
  magnetometer: 'Magnetometers',
  axial_gradiometer: 'Axial gradiometers',
  planar_gradiometer: 'Planar gradiometers',
  electrode: 'Electrodes',
};

export const analysisOf = (all: Field<Work>): Field<Analysis> =>
  all.at('recording').present()?.at('analysis') ?? all.at('scenario').at('analysis');

interface Cursors {
  time: Field<number>;
  /** The whole milliseconds that the data have. */
  inside: Pair;
  crosshair: Field<Triple>;
  channel: Field<string | null>;
}

/** While one is left open, it shows what the run has chosen. */
export function useCursors(all: Field<Work>): Cursors {
  const [run, view, [from, to]] = [useRun(), all.at('view'), timeSpan(all.value)];
  return {
    time: analysisOf(all)
      .at('time_ms')
      .or(Math.round(run.readings.value.time_ms ?? from)),
    inside: [Math.ceil(from), Math.floor(to)],
    crosshair: view.at('crosshair_mm').or(tenths(run.positions.value.crosshair)),
    channel: view.named('channel').as(
      (held) => held.channel,
      (chosen, old) => ({ ...old, channel: chosen, kind: undefined }),
    ),
  };
}

export function TimeControl({ all }: { all: Field<Work> }): JSX.Element {
  const { time, inside } = useCursors(all);
  return <Quantity label="Time" field={time} unit="ms" range={inside} />;
}

export function ThresholdControl({ view }: { view: Field<View> }): JSX.Element {
  const { threshold_percent = 0 } = useRun().readings.value;
  const threshold = view.at('threshold_percent').or(Math.round(threshold_percent));
  return <Quantity label="Threshold" unit="%" range={[0, 95]} field={threshold.clamped([0, 99])} />;
}

export function ViewControls({ all }: { all: Field<Work> }): JSX.Element {
  const [run, view, { crosshair, channel }] = [useRun(), all.at('view'), useCursors(all)];
  const following = view.at('crosshair_mm').as(
    (value) => value === null,
    (follow) => (follow ? null : crosshair.value),
  );
  // Of a kind and a channel, the later choice holds.
  const kind = view.named('kind').as(
    (held) => held.kind,
    (chosen, old) => ({ ...old, kind: chosen, channel: null }),
  );
  const channels = (run.figure('traces').value?.targets ?? []).map(({ name }) => ({
    value: name as string | null,
    name,
  }));
  return (
    <>
      <Quantities label="Crosshair" field={crosshair} unit="mm" step={5} hint={run.addresses.value.crosshair} />
      <div>
        <Toggle label="Follow the peak" field={following} />
        <Toggle label="Square voxels" field={view.at('voxels')} />
        {run.figure('cortex').value && <Toggle label="Inflate the cortex" field={view.at('inflated')} />}
        {!all.value.recording && <Toggle label="MEG beside EEG" field={view.at('both_modalities')} />}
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
    </>
  );
}
