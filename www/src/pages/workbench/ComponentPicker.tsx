// Each independent component's map and trace, with a switch that removes it.

import type { JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import type { Run } from '../../lab/run.ts';
import { defaultSelection, type Request, type Unmixing } from '../../lab/types.ts';
import { useSideRun } from '../../lab/useRun.ts';
import { useCanvas } from '../../views/useCanvas.ts';
import { isUnplanned } from './planning.ts';
import { subjectOf, work } from './state.ts';

/** Which are removed is left out, as it does not change the components. */
function request(): Request | null {
  const [{ files }, selection] = [subjectOf(work.value), work.value.recording?.selection];
  if (!files || !selection?.ica || isUnplanned(work.value)) return null;
  const { channels, bads, bad_spans_ms, ica } = selection;
  return {
    components: {
      files,
      selection: { ...defaultSelection, channels, bads, bad_spans_ms, ica: { ...ica, remove: null } },
    },
  };
}

function Picture({ run, id }: { run: Run; id: string }): JSX.Element {
  const figure = run.figure(id);
  const [canvas] = useCanvas(figure);
  return <canvas ref={canvas} role="img" aria-label={figure.value?.title ?? 'Not drawn yet'} />;
}

export function ComponentPicker({ ica }: { ica: Field<Unmixing> }): JSX.Element {
  const run = useSideRun(request);
  const readings = run.readings.value;
  const numbers = Array.from({ length: readings.components ?? 0 }, (_, index) => index + 1);
  const removed = ica.value.remove ?? numbers.filter((number) => readings[`unwanted-${number}`]);
  const choose = (number: number, isRemoved: boolean): void =>
    ica.at('remove').set(numbers.filter((other) => (other === number ? isRemoved : removed.includes(other))));
  return (
    <section class="panel components" aria-label="Independent components" aria-busy={run.state.value === 'busy'}>
      <div class="figure-title">Independent components</div>
      <p class="hint">
        Tick those to remove. Blinks are at the front and come in slow bursts; the heart beats evenly. Each trace shows
        the 8 s around its largest value, and each map has its own scale and an arbitrary sign.
      </p>
      {run.failure.value && <p class="fault">{run.failure.value.message}</p>}
      <div class="choices">
        {numbers.map((number) => (
          <label key={number} data-component={number}>
            <span class="toggle">
              <input
                type="checkbox"
                aria-label={`Remove component ${number}`}
                checked={removed.includes(number)}
                disabled={run.state.value !== 'ready'}
                onChange={(event) => choose(number, event.currentTarget.checked)}
              />
              {number}
              <strong>{run.figure(`trace-${number}`).value?.summary}</strong>
              <small>{run.figure(`map-${number}`).value?.summary}</small>
            </span>
            <Picture run={run} id={`map-${number}`} />
            <Picture run={run} id={`trace-${number}`} />
          </label>
        ))}
      </div>
    </section>
  );
}
