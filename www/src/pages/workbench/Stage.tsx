// The large view of the map, with its time course. Whichever of head and slices is not on it comes further down.

import type { ComponentChildren, JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import type { View } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { Readout } from './Readout.tsx';
import { Verdict } from './Verdict.tsx';
import { ThresholdControl } from './ViewControls.tsx';

interface Props {
  view: Field<View>;
  time: Field<number>;
  /** Null where there is no head to choose. */
  showsHead: boolean | null;
  /** How many are simulated. A recording has no count. */
  sources: number | undefined;
  children: ComponentChildren;
}

export function Stage({ view, time, showsHead, sources, children }: Props): JSX.Element {
  const { unclear } = useRun().readings.value;
  const threshold = view.at('threshold_percent');
  const choice = (name: string, isHead: boolean): JSX.Element => (
    <button type="button" aria-pressed={showsHead === isHead} onClick={() => view.at('head_first').set(isHead)}>
      {name}
    </button>
  );
  return (
    <section class={showsHead ? 'stage of-head' : 'stage of-slices'} aria-label="The map">
      <Readout sources={sources} />
      <div class="stage-tools">
        {showsHead !== null && (
          <div class="switch">
            {choice('3-D', true)}
            {choice('Slices', false)}
          </div>
        )}
        <ThresholdControl view={view} />
        <div class="pills">
          <button
            type="button"
            aria-pressed={threshold.value === null}
            disabled={!threshold.isFree}
            title="Let the threshold follow the map"
            onClick={() => threshold.set(null)}
          >
            Auto
          </button>
        </div>
      </div>
      {sources === undefined ? (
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
