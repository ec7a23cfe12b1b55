// Predict, try, explain.

import type { JSX } from 'preact';
import { Glossed } from '../../app/Term.tsx';
import { TextField } from '../../controls/Control.tsx';
import type { Scenario } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { formatNumber } from '../../views/Metric.tsx';
import { methodNames } from '../workbench/methods.ts';
import { describeMetric } from '../workbench/metrics.ts';
import { type Exercise, type Goal, isMet } from './exercise.ts';
import { type Attempt, record } from './progress.ts';

interface Props {
  id: string;
  exercise: Exercise;
  attempt: Attempt;
}

export function describeGoal(goal: Goal, metrics: Record<string, number | undefined>, { analysis }: Scenario): string {
  const [{ name, unit = '', digits }, found] = [
    describeMetric(goal.metric, methodNames(analysis)),
    metrics[goal.metric],
  ];
  const now = typeof found === 'number' ? formatNumber(found, digits, unit) : 'not measured';
  return `${isMet(goal, metrics) ? 'Met' : 'Not yet'}: ${name} ${goal.is} ${goal.value}${unit && ` ${unit}`} (now ${now})`;
}

export function Predict({ id, exercise: { predict, options }, attempt }: Props): JSX.Element {
  const right = attempt.prediction === options[0];
  return (
    <section class="panel step">
      <h2>1. Predict</h2>
      <p>
        <Glossed text={predict} />
      </p>
      <fieldset disabled={attempt.predicted}>
        {options.toSorted().map((option) => (
          <label class="toggle" key={option}>
            <input
              type="radio"
              name="prediction"
              checked={attempt.prediction === option}
              onChange={() => record(id, { prediction: option })}
            />
            {option}
          </label>
        ))}
        {options.length === 0 && (
          <TextField
            label="Your prediction"
            value={attempt.prediction}
            onValue={(prediction) => record(id, { prediction })}
            lines={2}
          />
        )}
      </fieldset>
      {!attempt.predicted && (
        <button
          type="button"
          class="primary"
          disabled={attempt.prediction.trim() === ''}
          onClick={() => record(id, { predicted: true })}
        >
          Now try it
        </button>
      )}
      {attempt.solved && options.length > 0 && (
        <p class={right ? 'met' : 'hint'}>{right ? 'Your prediction was right.' : `The answer: ${options[0]}.`}</p>
      )}
    </section>
  );
}

export function Try({ id, exercise: { task, goals, hints, scenario }, attempt }: Props): JSX.Element {
  const run = useRun();
  const metrics = run.state.value === 'error' ? {} : run.metrics.value;
  return (
    <section class="panel step">
      <h2>2. Try</h2>
      <p>
        <Glossed text={task} />
      </p>
      <ul class="goals" aria-live="polite">
        {goals.map((goal, index) => (
          <li key={index} class={isMet(goal, metrics) ? 'met' : undefined}>
            {describeGoal(goal, metrics, scenario)}
          </li>
        ))}
      </ul>
      {hints.slice(0, attempt.hintsSeen).map((hint, index) => (
        <p key={index} class="hint">
          Hint: {hint}
        </p>
      ))}
      {!attempt.predicted && <p class="hint">The controls unlock once you have predicted.</p>}
      {attempt.predicted && attempt.hintsSeen < hints.length && (
        <button type="button" onClick={() => record(id, { hintsSeen: attempt.hintsSeen + 1 })}>
          Give me a hint
        </button>
      )}
    </section>
  );
}

export function Explain({ id, exercise: { explain, explanation }, attempt }: Props): JSX.Element {
  return (
    <section class="panel step">
      <h2>3. Explain {attempt.solved && <span class="solved">Solved</span>}</h2>
      <p>
        <Glossed text={explain} />
      </p>
      <TextField
        label="Your explanation"
        value={attempt.explanation}
        onValue={(text) => record(id, { explanation: text })}
        lines={3}
      />
      {attempt.solved && explanation && (
        <details>
          <summary>Compare with ours</summary>
          <p>
            <Glossed text={explanation} />
          </p>
        </details>
      )}
    </section>
  );
}
