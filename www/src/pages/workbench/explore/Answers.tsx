// The settings and the figures of each question but the film.

import type { JSX } from 'preact';
import { about } from '../../../controls/about.ts';
import { Action } from '../../../controls/Control.tsx';
import { Toggle } from '../../../controls/choices.tsx';
import type { Field } from '../../../controls/field.ts';
import { Quantities, Quantity } from '../../../controls/numbers.tsx';
import type { Triple } from '../../../lab/run.ts';
import type { Explore, Method } from '../../../lab/types.ts';
import { useRun } from '../../../lab/useRun.ts';
import { FigureView } from '../../../views/FigureView.tsx';
import { entryNamed } from '../methods.ts';
import { PLANES, Slices } from '../Slices.tsx';
import { DipoleTable } from './DipoleTable.tsx';
import { type Choices, PlaceControls, PlaceList, placeAt } from './PlaceControls.tsx';
import { PEAK } from './questions.ts';

interface Props<Kind> {
  asked: Field<Extract<Explore, { kind: Kind }>>;
  choices: Choices;
}

const MEASURES = [
  'leakage',
  'coherence',
  'imaginary-coherence',
  'phase-locking',
  'envelope-correlation',
  'orthogonal-correlation',
  'granger',
];
const ENDS = ['from', 'to'];

/** Those among `ids` that the answer has. */
function Present({ ids, shape }: { ids: string[]; shape: 'square' | 'chart' }): JSX.Element {
  const run = useRun();
  return (
    <>
      {ids
        .filter((id) => run.figure(id).value)
        .map((id) => (
          <FigureView key={id} id={id} shape={shape} />
        ))}
    </>
  );
}

export function Series({ asked, choices }: Props<'series'>): JSX.Element {
  const places = asked.at('places');
  const isOfAll = places.named('all').as(
    (held) => held.length === 0,
    (all) => (all ? [] : [PEAK]),
  );
  return (
    <>
      <Toggle
        label="Every region"
        field={isOfAll}
        unavailable={!choices.hasRegions && 'It needs a real head.'}
        hint={isOfAll.value ? 'The six strongest are named. The figure’s CSV has all.' : undefined}
      />
      {!isOfAll.value && <PlaceList places={places} least={1} choices={choices} />}
      <div class="figures">
        <FigureView id="series" shape="full" />
      </div>
    </>
  );
}

export function Rhythms({ asked, choices }: Props<'rhythms'>): JSX.Element {
  return (
    <>
      <div class="toolbar">
        <PlaceControls label="Place" place={asked.at('place')} choices={choices} />
        <Quantities
          {...about('explore.frequencies_hz')}
          label="Frequencies"
          field={asked.at('frequencies_hz')}
          parts={ENDS}
        />
      </div>
      <div class="figures">
        <FigureView id="spectrum" />
        <FigureView id="power" />
        <Present ids={['power-change', 'phase-locking']} shape="chart" />
      </div>
    </>
  );
}

export function Network({ asked, choices }: Props<'network'>): JSX.Element {
  const names = Object.values(useRun().addresses.value);
  return (
    <>
      <PlaceList places={asked.at('places')} least={2} choices={choices} />
      <div class="toolbar">
        <Quantities
          {...about('explore.frequencies_hz')}
          label="Coupled in"
          field={asked.at('frequencies_hz')}
          parts={ENDS}
        />
        <Quantity {...about('explore.order')} field={asked.at('order')} />
      </div>
      <ol class="place-names">
        {names.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ol>
      <div class="figures of-4">
        <Present ids={MEASURES.map((key) => `network-${key}`)} shape="square" />
      </div>
    </>
  );
}

const HEAD_VIEWS = Object.keys(PLANES).map((side) => `dipoles-${side}`);

export function Dipoles({ asked }: Pick<Props<'dipoles'>, 'asked'>): JSX.Element {
  const symmetric = asked.named('symmetric').as(
    (held) => held.symmetric,
    (on, old) => ({ ...old, symmetric: on, count: on ? 2 : old.count }),
  );
  const count = asked.named('count').as(
    (held) => held.count,
    (next, old) => ({ ...old, count: next, symmetric: old.symmetric && next === 2 }),
  );
  return (
    <>
      <div class="toolbar">
        <Quantity {...about('explore.count')} field={count} />
        <Toggle label="A symmetric pair" field={symmetric} />
        <Toggle label="Fit over the window" field={asked.at('over_window')} hint="Otherwise at the time cursor." />
      </div>
      <DipoleTable when={asked.value.over_window ? 'Strongest at' : 'Fitted at'} />
      <div class="figures of-3">
        {HEAD_VIEWS.map((id) => (
          <FigureView key={id} id={id} shape="square" />
        ))}
        <FigureView id="dipoles-waveforms" shape="full" />
      </div>
    </>
  );
}

export function Track({ asked }: Pick<Props<'track'>, 'asked'>): JSX.Element {
  return (
    <>
      <div class="toolbar">
        <Quantities {...about('explore.times_ms')} field={asked.at('times_ms')} parts={ENDS} />
        <Quantity {...about('explore.step_ms')} field={asked.at('step_ms')} />
      </div>
      <div class="figures of-3">
        {HEAD_VIEWS.map((id) => (
          <FigureView key={id} id={id} shape="square" />
        ))}
      </div>
      <div class="figures">
        <FigureView id="track-fit" />
        <FigureView id="track-strength" />
      </div>
      <DipoleTable />
    </>
  );
}

export function Resolution({ asked, choices, method }: Props<'resolution'> & { method: Field<Method> }): JSX.Element {
  const run = useRun();
  if (run.failure.value?.field === 'method')
    return <Action path="explore.method" name="Use sLORETA" onClick={() => method.set(entryNamed('sloreta').method)} />;
  const through = run.positions.value.through ?? choices.crosshair;
  const clicked = asked.at('place').as(() => through, placeAt);
  return (
    <>
      <div class="toolbar">
        <PlaceControls label="Place" place={asked.at('place')} choices={{ ...choices, channels: [] }} />
      </div>
      <div class="figures of-3">
        <Slices prefix="point-spread-" crosshair={clicked} sources={null} />
        <Slices prefix="cross-talk-" crosshair={clicked} sources={null} />
      </div>
    </>
  );
}

export function Sensitivity({ crosshair }: { crosshair: Field<Triple> }): JSX.Element {
  const hasCortex = Boolean(useRun().figure('sensitivity-cortex').value);
  return (
    <div class={hasCortex ? 'figures of-2' : 'figures of-3'}>
      <Slices prefix="sensitivity-" crosshair={crosshair} sources={null} />
      <Present ids={['sensitivity-cortex']} shape="square" />
    </div>
  );
}
