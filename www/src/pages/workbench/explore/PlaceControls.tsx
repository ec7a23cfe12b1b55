import type { JSX } from 'preact';
import { about } from '../../../controls/about.ts';
import { Action } from '../../../controls/Control.tsx';
import { Choice, KindChoice, type Option } from '../../../controls/choices.tsx';
import { type Field, items } from '../../../controls/field.ts';
import { Quantities, Quantity } from '../../../controls/numbers.tsx';
import type { Triple } from '../../../lab/run.ts';
import { REGIONS } from '../../../lab/tables.ts';
import type { Place } from '../../../lab/types.ts';
import { tenths } from '../../../views/placement.ts';
import { PEAK } from './questions.ts';

/** What there is to choose from. */
export interface Choices {
  crosshair: Triple;
  /** The map's strongest point, once it is known. */
  peak: Triple | undefined;
  hasRegions: boolean;
  /** None where a sensor will not do. */
  channels: string[];
}

const REGION_OPTIONS: Option<string>[] = REGIONS.map(([value, name]) => ({ value, name })).sort((a, b) =>
  a.name.localeCompare(b.name),
);

export const placeAt = (position: Triple): Place => ({ kind: 'position', position_mm: tenths(position) });

export function PlaceControls({
  label,
  place,
  choices,
}: {
  label: string;
  place: Field<Place>;
  choices: Choices;
}): JSX.Element {
  const { crosshair, hasRegions, channels } = choices;
  const kinds: Option<Place>[] = [
    { name: 'A peak of the map', value: PEAK },
    { name: 'A position', value: placeAt(crosshair) },
    {
      name: 'A region',
      value: { kind: 'region', name: 'precentral-lh' },
      unavailable: !hasRegions && 'needs a real head',
    },
    ...channels.slice(0, 1).map((name): Option<Place> => ({ name: 'A sensor', value: { kind: 'sensor', name } })),
  ];
  const [peak, position] = [place.when('peak'), place.when('position')];
  const [region, sensor] = [place.when('region'), place.when('sensor')];
  return (
    <>
      <KindChoice label={label} field={place.named('kind')} options={kinds} />
      {peak && <Quantity {...about('number')} label={`${label}: which peak`} field={peak.at('number')} />}
      {position && (
        <Quantities
          {...about('place.position_mm')}
          label={`${label}: where`}
          step={5}
          field={position.at('position_mm')}
        />
      )}
      {region && <Choice label={`${label}: which region`} field={region.at('name')} options={REGION_OPTIONS} />}
      {sensor && (
        <Choice
          label={`${label}: which sensor`}
          field={sensor.at('name')}
          options={channels.map((name) => ({ value: name, name }))}
        />
      )}
    </>
  );
}

export function PlaceList({
  places,
  least,
  choices,
}: {
  places: Field<Place[]>;
  least: number;
  choices: Choices;
}): JSX.Element {
  const count = places.named('count');
  const here = placeAt(choices.crosshair);
  const located = (place: Place): Place =>
    place.kind === 'peak' && place.number === 1 && choices.peak ? placeAt(choices.peak) : place;
  const isListed = places.value.some((place) => JSON.stringify(located(place)) === JSON.stringify(here));
  const region = REGION_OPTIONS.map(({ value }) => value).find((name) =>
    places.value.every((place) => !('name' in place) || place.name !== name),
  );
  return (
    <div class="places">
      {items(places).map((place, index) => (
        <div class="place" key={place.path}>
          <PlaceControls label={`Place ${index + 1}`} place={place} choices={choices} />
          {places.value.length > least && (
            <Action
              path={count.path}
              name={`Remove place ${index + 1}`}
              onClick={() => count.update((old) => old.toSpliced(index, 1))}
            />
          )}
        </div>
      ))}
      {places.value.length < 12 && (
        <div class="place adding">
          {!isListed && (
            <Action path={count.path} name="Add the crosshair" onClick={() => count.update((old) => [...old, here])} />
          )}
          {choices.hasRegions && region && (
            <Action
              path={count.path}
              name="Add a region"
              onClick={() => count.update((old) => [...old, { kind: 'region', name: region }])}
            />
          )}
          <p class="hint">
            {isListed
              ? 'For another position, click a slice of the map.'
              : 'Click a slice of the map to move the crosshair.'}
          </p>
        </div>
      )}
    </div>
  );
}
