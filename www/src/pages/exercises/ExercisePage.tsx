import { effect, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { completeScenario } from '../../../wasm/dipolab.js';
import { makeLink } from '../../app/links.ts';
import { complain } from '../../app/notice.ts';
import { route } from '../../app/router.ts';
import { Trouble } from '../../app/Trouble.tsx';
import { useLink } from '../../app/useLink.tsx';
import { type Rules, rules } from '../../controls/access.ts';
import { TextField } from '../../controls/Control.tsx';
import { Field } from '../../controls/field.ts';
import type { Scenario } from '../../lab/types.ts';
import { RunContext, useNewRun } from '../../lab/useRun.ts';
import { Bench } from '../workbench/Bench.tsx';
import type { Work } from '../workbench/state.ts';
import { type Exercise, isMet, parseExercise } from './exercise.ts';
import { EXERCISES } from './library.ts';
import { attemptAt, record } from './progress.ts';
import { saveReport } from './report.ts';
import { describeGoal, Explain, Predict, Try } from './Steps.tsx';
import { StorageWarning } from './StorageWarning.tsx';

function storedScenario(id: string, fallback: Scenario): Scenario {
  try {
    return completeScenario(attemptAt(id).scenario);
  } catch {
    return fallback;
  }
}

function beforePredicting({ settings, others }: Rules): Rules {
  const locked = Object.entries(settings).map(([path, access]) => [path, access === 'free' ? 'locked' : access]);
  return { settings: Object.fromEntries(locked), others: others === 'free' ? 'locked' : others };
}

function Working({ id, exercise }: { id: string; exercise: Exercise }): JSX.Element {
  const start: Work = {
    scenario: exercise.scenario,
    view: exercise.view,
    recording: null,
    companions: [],
    waiting: null,
  };
  const [first] = useState(() => ({ ...start, scenario: storedScenario(id, start.scenario) }));
  const [work, student, attempt] = [useSignal(first), useSignal(''), attemptAt(id)];
  const run = useNewRun(() => ({ workbench: { scenario: work.value.scenario, view: work.value.view, files: null } }));
  useLayoutEffect(() => {
    rules.value = attempt.predicted ? exercise.rules : beforePredicting(exercise.rules);
    // Open the groups that hold the task's controls, once the rules have been drawn.
    const timer = setTimeout(() => {
      for (const group of exercise.rules.others === 'free'
        ? []
        : document.querySelectorAll<HTMLDetailsElement>('.sidebar details')) {
        group.open = Boolean(
          group.querySelector(exercise.rules.others === 'hidden' ? '.control' : '[data-access=free]'),
        );
      }
    });
    return () => {
      clearTimeout(timer);
      rules.value = null;
    };
  }, [exercise, attempt.predicted]);
  // Not `useSignalEffect`, which waits for the next frame: a student who leaves at once would lose the result.
  useLayoutEffect(
    () =>
      effect(() => {
        if (run.state.value !== 'ready') return;
        const met = exercise.goals.every((goal) => isMet(goal, run.metrics.peek()));
        queueMicrotask(() => {
          const { predicted, solved } = attemptAt(id);
          if (predicted) record(id, { scenario: work.peek().scenario, solved: solved || met });
        });
      }),
    [id, exercise],
  );

  const save = async (): Promise<void> => {
    const { scenario, view } = work.value;
    const links = {
      'The exercise': location.href,
      'These settings in the workbench': await makeLink('/workbench', { scenario, view }),
    };
    const goals = exercise.goals.map((goal) => describeGoal(goal, run.metrics.value, scenario));
    saveReport({ exercise, attempt, student: student.value, goals, figures: run.allFigures(), links });
  };
  const steps = { id, exercise, attempt };
  return (
    <RunContext.Provider value={run}>
      <div class="page exercise">
        <div class="intro with-actions">
          <h1>{exercise.title}</h1>
          <div class="buttons">
            <button
              type="button"
              onClick={() => {
                work.value = start;
              }}
            >
              Reset
            </button>
            <a class="button" href="#/exercises">
              All exercises
            </a>
          </div>
          <StorageWarning />
          <div class="steps">
            <Predict {...steps} />
            <Try {...steps} />
            <Explain {...steps} />
          </div>
        </div>
        <Bench all={Field.of(work)}>
          <div class="panel toolbar">
            <TextField
              label="Your name, for the report"
              value={student.value}
              onValue={(name) => {
                student.value = name;
              }}
            />
            <div class="buttons">
              <button
                type="button"
                class="primary"
                disabled={run.state.value !== 'ready'}
                onClick={() => save().catch(complain)}
              >
                Save the report
              </button>
            </div>
          </div>
        </Bench>
      </div>
    </RunContext.Provider>
  );
}

/** A built-in exercise by its id, or a lecturer's from the link. */
export function ExercisePage(): JSX.Element {
  const { path, query } = route.value;
  const shared = useSignal<{ query: URLSearchParams; exercise: Exercise } | null>(null);
  const waiting = useLink({
    open: (content) => {
      shared.value = { query, exercise: parseExercise(content) };
    },
    // A built-in exercise has no content in its address, but reading the stored answers needs the wasm module too.
    first: () => {},
  });
  if (waiting) return waiting;
  const builtIn = EXERCISES.find(({ id }) => path === `/exercises/${id}`);
  const exercise = builtIn ?? (shared.value?.query === query ? shared.value.exercise : undefined);
  // A link ends with the checksum and the length of its content.
  const id = builtIn?.id ?? `link ${query.get('s')?.slice(-16)}`;
  if (!exercise)
    return (
      <Trouble title="This exercise cannot be opened">
        Choose one from <a href="#/exercises">the list</a>, or ask for the link again.
      </Trouble>
    );
  return <Working key={id} id={id} exercise={exercise} />;
}
