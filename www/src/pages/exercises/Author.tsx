// Turns the workbench as it stands into an exercise.

import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { makeLink } from '../../app/links.ts';
import { complain } from '../../app/notice.ts';
import { CopyField } from '../../app/ShareLink.tsx';
import { ACCESSES, type Access, draftRules, type Rules } from '../../controls/access.ts';
import { TextField } from '../../controls/Control.tsx';
import { useRun } from '../../lab/useRun.ts';
import { methodNames } from '../workbench/methods.ts';
import { metricOptions } from '../workbench/metrics.ts';
import { work } from '../workbench/state.ts';
import { exerciseOf, type Goal, isMet } from './exercise.ts';
import { describeGoal } from './Steps.tsx';

const TEXTS = {
  title: 'Title',
  predict: 'Question before trying',
  task: 'Task',
  hints: 'Hints, one to a line',
  explain: 'Question afterwards',
  explanation: 'Your explanation, shown once solved',
};

const texts = signal({
  title: '',
  predict: 'What do you expect to happen?',
  task: '',
  hints: '',
  explain: 'Why did it happen?',
  explanation: '',
});
const goal = signal<Goal>({ metric: 'error_mm', is: 'at most', value: 5 });

function Pick({
  label,
  value,
  options,
  onValue,
}: {
  label: string;
  value: string;
  options: { value: string; name: string }[];
  onValue: (value: string) => void;
}): JSX.Element {
  return (
    <label class="text-field">
      {label}
      <select value={value} onChange={(event) => onValue(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.name}
          </option>
        ))}
      </select>
    </label>
  );
}

const plain = (values: readonly string[]): { value: string; name: string }[] =>
  values.map((value) => ({ value, name: value }));

export function Author({ rules }: { rules: Rules }): JSX.Element {
  const metrics = useRun().metrics.value;
  const made = useSignal<{ content: string; link: string } | null>(null);
  const hints = texts.value.hints
    .split('\n')
    .filter((line) => line.trim())
    .slice(0, 20);
  const exercise = exerciseOf({
    ...texts.value,
    hints,
    options: [],
    goals: [goal.value],
    scenario: work.value.scenario,
    view: work.value.view,
    rules,
  });
  const content = JSON.stringify(exercise);
  const missing =
    !exercise.title.trim() || !exercise.task.trim()
      ? 'Give it a title and a task.'
      : !(goal.value.metric in metrics) && 'Choose a metric that this set-up has.';
  const setGoal = (changes: Partial<Goal>): void => {
    goal.value = { ...goal.value, ...changes };
  };
  const share = async (): Promise<void> => {
    made.value = { content, link: await makeLink('/exercises/shared', exercise) };
  };
  const link = made.value?.content === content ? made.value.link : null;
  return (
    <section class="panel author" aria-label="Make an exercise">
      <p class="hint">
        Students start from the workbench as it is now. Under each control, choose whether they may change it, only see
        it, or not see it.
      </p>
      <div class="toolbar">
        {(Object.keys(TEXTS) as (keyof typeof TEXTS)[]).map((key) => (
          <TextField
            key={key}
            label={TEXTS[key]}
            lines={2}
            value={texts.value[key]}
            onValue={(text) => {
              texts.value = { ...texts.value, [key]: text };
            }}
          />
        ))}
        <Pick
          label="Goal’s metric"
          value={goal.value.metric}
          options={metricOptions(metrics, methodNames(exercise.scenario.analysis))}
          onValue={(metric) => setGoal({ metric })}
        />
        <Pick
          label="Must be"
          value={goal.value.is}
          options={plain(['at most', 'at least'])}
          onValue={(is) => setGoal({ is: is as Goal['is'] })}
        />
        <label class="text-field">
          Goal’s value
          <input
            type="number"
            step="any"
            defaultValue={goal.value.value}
            onInput={(event) => setGoal({ value: event.currentTarget.valueAsNumber || 0 })}
          />
        </label>
        <Pick
          label="Controls that you leave alone are"
          value={rules.others}
          options={plain(ACCESSES)}
          onValue={(others) => {
            draftRules.value = { ...rules, others: others as Access };
          }}
        />
      </div>
      <p class="hint">
        {describeGoal(goal.value, metrics, exercise.scenario)}.{' '}
        {isMet(goal.value, metrics) && 'Students would have nothing to do: change the set-up or the goal.'} {missing}
      </p>
      <div class="buttons">
        <button type="button" class="primary" disabled={Boolean(missing)} onClick={() => share().catch(complain)}>
          Make the link
        </button>
        <button
          type="button"
          onClick={() => {
            draftRules.value = null;
          }}
        >
          Close
        </button>
        {link && (
          <a class="button" href={link} target="_blank" rel="noreferrer">
            Try it as a student
          </a>
        )}
        {link && <CopyField label="Exercise link" text={link} />}
        {link && (
          <CopyField
            label="Frame for a course page"
            text={`<iframe src="${link}" title="Dipolab exercise" width="100%" height="900" allow="fullscreen; clipboard-write"></iframe>`}
          />
        )}
      </div>
    </section>
  );
}
