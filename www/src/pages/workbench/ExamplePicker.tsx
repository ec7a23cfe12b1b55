import type { JSX } from 'preact';
import { defaultView } from '../../lab/types.ts';
import { EXAMPLES, type Example } from './examples.ts';
import { withScenario, work } from './state.ts';

export function showExample({ scenario, inSlices }: Example): void {
  work.value = { ...withScenario(work.peek(), scenario), view: { ...defaultView, head_first: !inSlices } };
}

/** With keys sorted: stored work comes back with them in another order. */
const text = (settings: unknown): string =>
  JSON.stringify(settings, (_, part) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );

const ALL: Example[] = Object.values(EXAMPLES);
const BY_TEXT = new Map(ALL.map((example) => [text(example.scenario), example]));

export function ExamplePicker(): JSX.Element {
  const { scenario, recording } = work.value;
  const shown = recording ? undefined : BY_TEXT.get(text(scenario));
  return (
    <fieldset class="examples">
      <legend>Start from an example</legend>
      <div class="pills">
        {ALL.map((example) => (
          <button
            type="button"
            key={example.name}
            aria-pressed={example === shown}
            onClick={() => showExample(example)}
          >
            {example.name}
          </button>
        ))}
      </div>
      <p class="hint">{shown?.about ?? 'Each replaces the present set-up; Undo brings that back.'}</p>
    </fieldset>
  );
}
