// An exercise with its chosen figures, or on the whole workbench.

import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { RulesContext } from '../../controls/access.ts';
import { RunContext } from '../../lab/useRun.ts';
import { LiveKnobs, LiveView } from '../live/LiveView.tsx';
import { Bench } from '../workbench/Bench.tsx';
import { openInWorkbench } from '../workbench/link.ts';
import { storedScenario } from './answer.ts';
import type { Listed } from './exercise.ts';
import { GroupNote, KeepProgress, StorageWarning } from './Keeping.tsx';
import { hasControls } from './rules.ts';
import { Explain, Goals, Hints, Predict, Task } from './Steps.tsx';
import { StudentControls } from './StudentControls.tsx';
import { useAttempt, type Working } from './useAttempt.ts';

interface Props {
  exercise: Listed;
  /** Whether it is one of the course's, and no lecturer's. */
  isBuiltIn: boolean;
}

/** Opens the groups that hold the task's controls, in the element that the result is given to. */
function useOpenGroups({ exercise, attempt, live }: Working): { current: HTMLDivElement | null } {
  const box = useRef<HTMLDivElement>(null);
  const { others } = exercise.rules;
  useEffect(() => {
    if (others === 'free') return;
    for (const group of box.current?.querySelectorAll<HTMLDetailsElement>('details.group:not(.looking)') ?? [])
      group.open = Boolean(group.querySelector(others === 'hidden' ? '.control' : '[data-access=free]'));
  }, [attempt.predicted, live.opened.value]);
  return box;
}

/** Settings that were stored when this exercise had another set-up. */
function Earlier({ working: { exercise, attempt } }: { working: Working }): JSX.Element | null {
  const scenario = hasControls(exercise) ? null : storedScenario(attempt);
  if (!scenario) return null;
  return (
    <p class="hint">
      This exercise has changed since you worked on it.{' '}
      <button type="button" onClick={() => openInWorkbench({ scenario })}>
        Open your earlier settings
      </button>
    </p>
  );
}

export function ExerciseView({ exercise, isBuiltIn }: Props): JSX.Element {
  const working = useAttempt(exercise, isBuiltIn);
  const { live, rules, all, attempt } = working;
  const box = useOpenGroups(working);
  const hasData = !exercise.scenario.data || live.work.value.recording;
  return (
    <div class="panel exercise in-lesson" ref={box} data-exercise={exercise.id}>
      <Earlier working={working} />
      <Predict working={working} />
      {attempt.predicted && <Task working={working} />}
      <LiveView
        live={live}
        goals={<Goals working={working} />}
        isLocked={!attempt.predicted}
        leadsOn={attempt.compared}
        showsNotes={!isBuiltIn}
      >
        {hasControls(exercise) && hasData && <StudentControls all={all} rules={rules} />}
        <Hints working={working} />
      </LiveView>
      {/* Its question would give the prediction away. */}
      {attempt.predicted && <Explain working={working} />}
    </div>
  );
}

export function ExerciseBench({ exercise, isBuiltIn }: Props): JSX.Element {
  const working = useAttempt(exercise, isBuiltIn);
  const { live, rules, all, attempt } = working;
  const box = useOpenGroups(working);
  const knobs = exercise.knobs.length > 0 && <LiveKnobs live={live} isLocked={!attempt.predicted} />;
  return (
    <RunContext.Provider value={live.run}>
      <RulesContext.Provider value={rules}>
        <div class="page exercise" ref={box} data-exercise={exercise.id}>
          <div class="intro with-actions">
            <h1>{exercise.title}</h1>
            <GroupNote />
            <StorageWarning />
            <div class="steps">
              <div class="panel">
                <Predict working={working} />
              </div>
              <div class="panel">
                <Task working={working} />
                <Hints working={working} />
              </div>
              <div class="panel">
                <Explain working={working} />
              </div>
            </div>
          </div>
          <Bench all={all} top={knobs} pinned={<Goals working={working} />}>
            <KeepProgress />
          </Bench>
        </div>
      </RulesContext.Provider>
    </RunContext.Provider>
  );
}
