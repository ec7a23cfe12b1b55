// The large view of the map, with its time course. Whichever of head and slices is not on it comes further down.

import type { ComponentChildren, JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import type { View } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { Readout } from './Readout.tsx';
import { Verdict } from './Verdict.tsx';

interface Props {
  view: Field<View>;
  time: Field<number>;
  /** Null where there is no head to choose. */
  showsHead: boolean | null;
  isRecorded: boolean;
  children: ComponentChildren;
}

export function Stage({ view, time, showsHead, isRecorded, children }: Props): JSX.Element {
  const { threshold_percent = 0, unclear } = useRun().readings.value;
  const threshold = view.at('threshold_percent');
  const choice = (name: string, isHead: boolean): JSX.Element => (
    <button type="button" aria-pressed={showsHead === isHead} onClick={() => view.at('head_first').set(isHead)}>
      {name}
    </button>
  );
  return (
    <section class={showsHead ? 'stage of-head' : 'stage of-slices'} aria-label="The map">
      <Readout />
      <div class="stage-tools">
        {showsHead !== null && (
          <div class="switch">
            {choice('3-D', true)}
            {choice('Slices', false)}
          </div>
        )}
        <Quantity
          label="Threshold"
          unit="%"
          range={[0, 95]}
          field={threshold.or(Math.round(threshold_percent)).clamped([0, 99])}
        />
        <div class="pills">
          <button
            type="button"
            aria-pressed={threshold.value === null}
            title="Let the threshold follow the map"
            onClick={() => threshold.set(null)}
          >
            Auto
          </button>
        </div>
      </div>
      {isRecorded ? (
        <Verdict otherPlaces={view.at('other_places').or(false)} />
      ) : (
        Boolean(unclear) && <p class="fault">This map is not clear of the noise. The note below says why.</p>
      )}
      <div class="stage-figures">{children}</div>
      <FigureView id="waveform" shape="strip" onPick={([at]) => time.set(at)}>
        <Cursor label="Time" field={time} />
      </FigureView>
    </section>
  );
}
