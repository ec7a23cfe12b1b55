import type { JSX } from 'preact';
import { sortedText } from '../../app/shape.ts';
import { defaultView } from '../../lab/types.ts';
import { EXAMPLES, type Example } from './examples.ts';
import { type Work, withScenario, work } from './state.ts';

export function withExample(old: Work, { scenario, inSlices }: Example): Work {
  return { ...withScenario(old, scenario), view: { ...defaultView, head_first: !inSlices } };
}

export function showExample(example: Example): void {
  work.value = withExample(work.peek(), example);
}

const ALL: Example[] = Object.values(EXAMPLES);
const BY_TEXT = new Map(ALL.map((example) => [sortedText(example.scenario), example]));

export function ExamplePicker(): JSX.Element {
  const { scenario, recording } = work.value;
  const shown = recording ? undefined : BY_TEXT.get(sortedText(scenario));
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
