// What a recording's map comes to: where, how sure and how far off.

import type { JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import { Menu } from '../../controls/Menu.tsx';
import { useRun } from '../../lab/useRun.ts';

/** It opens over the figures, so that they keep their size. */
function Radius({ sources }: { sources: [number, string[]][] }): JSX.Element {
  return (
    <Menu>
      <summary>Regions, and how we know</summary>
      <div class="verdict-more">
        {sources
          .filter(([, regions]) => regions.length > 0)
          .map(([radius, regions]) => (
            <p key={regions.join()}>
              <strong>Within {radius} mm, the likeliest first:</strong> {regions.join(', ')}.
            </p>
          ))}
        <p class="hint">
          We plant the source in this recording’s own noise, in a head that is a little wrong, and find it again, 200
          times. Each try gives one of the other places, and the ring holds 95 in 100 of them.
        </p>
      </div>
    </Menu>
  );
}

export function Verdict({ otherPlaces }: { otherPlaces: Field<boolean> }): JSX.Element {
  const run = useRun();
  const verdict = run.verdict.value;
  const hasSources = Boolean(verdict?.sources.length);
  return (
    <section
      class={verdict && !hasSources ? 'verdict unclear' : 'verdict'}
      aria-label="The answer"
      data-stale={run.state.value !== 'ready'}
      data-p-value={verdict?.p_value}
    >
      <strong aria-live="polite">
        {verdict?.finding ??
          (run.state.value === 'busy' ? 'Testing the map against the noise…' : 'No map has been made.')}
      </strong>
      <span>{verdict?.certainty}</span>
      {verdict && hasSources && (
        <>
          <div class="pills">
            <button type="button" aria-pressed={otherPlaces.value} onClick={() => otherPlaces.set(!otherPlaces.value)}>
              Show me the other places it could be
            </button>
          </div>
          <Radius sources={verdict.sources} />
        </>
      )}
    </section>
  );
}
