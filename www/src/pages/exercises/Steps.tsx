// Predict, try, explain.

import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { complain } from '../../app/notice.ts';
import { Glossed } from '../../app/Term.tsx';
import { TextField } from '../../controls/Control.tsx';
import { describeMetric } from '../workbench/metrics.ts';
import { isRight } from './exercise.ts';
import { changeStudent, record, student } from './progress.ts';
import { verdictOn } from './report.ts';
import type { Working } from './useAttempt.ts';

/** Fewer letters than this are no explanation. */
const LEAST_LETTERS = 15;
/** Each of these says about as much as three letters. */
const SYLLABLES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

const isSentence = (text: string): boolean => text.trim().replace(SYLLABLES, '...').length >= LEAST_LETTERS;

interface Props {
  working: Working;
}

export function Predict({ working: { exercise, attempt } }: Props): JSX.Element {
  const { id, predict, options } = exercise;
  const group = useId();
  const choose = (prediction: string): void => record(id, { prediction });
  const isChosen = options.length > 0 ? options.includes(attempt.prediction) : attempt.prediction.trim() !== '';
  return (
    <div class="step">
      <p>
        <strong>1. Predict.</strong> <Glossed text={predict} />
      </p>
      {attempt.predicted ? (
        <p class="said">You said: {attempt.prediction}</p>
      ) : (
        <>
          <fieldset aria-label="Your choices">
            {options.toSorted(new Intl.Collator('en', { numeric: true }).compare).map((option) => (
              <label class="toggle" key={option}>
                <input
                  type="radio"
                  name={group}
                  checked={attempt.prediction === option}
                  onChange={() => choose(option)}
                />
                {option}
              </label>
            ))}
            {options.length === 0 && (
              <TextField label="Your prediction" value={attempt.prediction} onValue={choose} lines={2} />
            )}
          </fieldset>
          <button type="button" class="primary" disabled={!isChosen} onClick={() => record(id, { predicted: true })}>
            Now try it
          </button>
        </>
      )}
    </div>
  );
}

export function Task({ working: { exercise } }: Props): JSX.Element {
  return (
    <p class="step">
      <span>
        <strong>2. Try.</strong> <Glossed text={exercise.task} />
      </span>
    </p>
  );
}

export function Goals({ working: { goals, live } }: Props): JSX.Element {
  const { numbers } = live.run;
  return (
    <ul class="goals" aria-live="polite">
      {goals.map(({ metric, wanted, now, met }) => (
        <li
          key={metric}
          data-met={met}
          data-goal={metric}
          data-value={numbers[metric]}
          title={describeMetric(metric).definition || undefined}
        >
          <span class="unseen">{met ? 'Met:' : 'Not yet:'} </span>
          <span>{wanted}</span>
          <strong>
            <span class="unseen"> now </span>
            {live.run.state.value === 'busy' && !(metric in numbers) ? '…' : now}
          </strong>
        </li>
      ))}
    </ul>
  );
}

export function Hints({ working: { exercise, attempt, meetsGoals, restart } }: Props): JSX.Element {
  const [{ id, hints }, { solution }] = [exercise, attempt];
  if (!attempt.predicted) return <p class="hint">Predict first. Then you can try it.</p>;
  return (
    <>
      {hints.slice(0, attempt.hintsSeen).map((hint, index) => (
        <p key={index} class="hint">
          Hint: {hint}
        </p>
      ))}
      <div class="buttons">
        {attempt.hintsSeen < hints.length && (
          <button type="button" onClick={() => record(id, (old) => ({ hintsSeen: old.hintsSeen + 1 }))}>
            Give me a hint
          </button>
        )}
        <button type="button" onClick={() => restart()}>
          Reset
        </button>
        {solution && (
          <button type="button" disabled={meetsGoals} onClick={() => restart(solution)}>
            Back to my answer
          </button>
        )}
      </div>
    </>
  );
}

function HandIn({ working: { attempt, live, meetsGoals, save } }: Props): JSX.Element {
  const { name } = student.value;
  const isReady = live.run.state.value === 'ready';
  return (
    <details class="hand-in">
      <summary>Hand in a report</summary>
      <div class="copy">
        <label>
          Your name
          <input
            type="text"
            autocomplete="name"
            maxLength={100}
            value={name}
            onInput={(event) => changeStudent({ name: event.currentTarget.value })}
          />
        </label>
        <button
          type="button"
          class="primary"
          disabled={!(isReady || attempt.solution) || !name.trim()}
          onClick={() => save().catch(complain)}
        >
          Save the report
        </button>
        <p class="hint">
          It is one file, to send to your lecturer.{' '}
          {!meetsGoals && attempt.solution && 'It will hold your last settings that met the goal.'}
          {isReady &&
            !meetsGoals &&
            !attempt.solution &&
            'The settings as they stand miss the goal, and the report will say so.'}
        </p>
      </div>
    </details>
  );
}

export function Explain({ working }: Props): JSX.Element {
  const { exercise, attempt } = working;
  const { id, explain, explanation } = exercise;
  const lacking = [
    !(attempt.solved || attempt.solution) && 'reach the goal',
    !isSentence(attempt.explanation) && 'write a whole sentence',
  ].filter(Boolean);
  const verdict = attempt.compared && verdictOn(exercise, attempt.prediction);
  return (
    <div class="step">
      <p>
        <strong>3. Explain.</strong> <Glossed text={explain} />
      </p>
      {attempt.compared ? (
        <div class="step" role="status">
          <p class="said">You wrote: {attempt.explanation}</p>
          {explanation && (
            <p class="model-answer">
              <strong>Our answer.</strong> <Glossed text={explanation} />
            </p>
          )}
          {verdict && <p class={isRight(exercise, attempt.prediction) ? 'met' : 'notes'}>{verdict}</p>}
          <p>
            <span class="solved">Solved</span>
          </p>
        </div>
      ) : (
        <>
          <TextField
            label="Your explanation"
            value={attempt.explanation}
            onValue={(text) => record(id, { explanation: text })}
            lines={3}
          />
          <div class="buttons">
            <button
              type="button"
              class="primary"
              disabled={lacking.length > 0}
              onClick={() => record(id, { solved: true, compared: true })}
            >
              Finish, and compare with ours
            </button>
            <span class="hint">
              {lacking.length > 0 ? `First ${lacking.join(' and ')}.` : 'Your words cannot be changed afterwards.'}
            </span>
          </div>
        </>
      )}
      {attempt.predicted && <HandIn working={working} />}
    </div>
  );
}
