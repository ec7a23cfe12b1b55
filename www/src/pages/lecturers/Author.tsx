// Turns the workbench as it stands into an exercise.

import type { ComponentChildren, JSX } from 'preact';
import { ACCESSES } from '../../controls/access.ts';
import { TextField } from '../../controls/Control.tsx';
import type { Request } from '../../lab/types.ts';
import { useSideRun } from '../../lab/useRun.ts';
import { inWords, standings } from '../exercises/goals.ts';
import { withKnobs } from '../live/setup.ts';
import { isUnplanned } from '../workbench/planning.ts';
import { filesOf, work } from '../workbench/state.ts';
import { Choices, FigureChoice, GoalRows, NumberRows, Sliders } from './AuthorParts.tsx';
import { change, draft, exerciseOf, startAfresh } from './draft.ts';
import { EarlierSetUp } from './EarlierSetUp.tsx';
import { Pick, plain } from './fields.tsx';
import { Publishing } from './Publishing.tsx';
import '../../styles/lecturers.css';

/** The set-up as students will find it. */
function request(): Request | null {
  const exercise = exerciseOf(draft.value, work.value);
  try {
    return isUnplanned(work.value) || work.value.waiting
      ? null
      : { workbench: { ...withKnobs(exercise, exercise.knobs, []), files: filesOf(work.value) } };
  } catch {
    return null;
  }
}

function Part({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function Author({ onClose }: { onClose: () => void }): JSX.Element {
  const run = useSideRun(request);
  const exercise = exerciseOf(draft.value, work.value);
  const goals = standings(exercise.goals, run.numbers, exercise.scenario);
  const words = (
    key: 'title' | 'predict' | 'task' | 'explain' | 'explanation' | 'folder',
    label: string,
    lines = 2,
  ): JSX.Element => (
    <TextField label={label} lines={lines} value={draft.value[key]} onValue={(text) => change({ [key]: text })} />
  );
  return (
    <section class="panel author" aria-label="Make an exercise">
      <h2>Make an exercise</h2>
      <p class="hint">Students start from the workbench as it is now. This browser keeps what you write here.</p>
      <EarlierSetUp />
      <div class="author-parts">
        <Part title="1. Predict">
          {words('title', 'Title', 1)}
          {words('predict', 'Question before trying')}
          <Choices />
          <p class="hint">Without choices, students write their prediction.</p>
        </Part>
        <Part title="2. Try">
          {words('task', 'Task')}
          <TextField
            label="Hints, one to a line"
            lines={2}
            value={draft.value.hints.join('\n')}
            onValue={(text) => change({ hints: text.split('\n') })}
          />
          <GoalRows run={run} scenario={exercise.scenario} />
          <p class="hint">
            At the start: {goals.map(inWords).join('; ')}.{' '}
            {goals.every(({ met }) => met) && 'Students would have nothing to do.'}
          </p>
        </Part>
        <Part title="3. Explain">
          {words('explain', 'Question afterwards')}
          {words('explanation', 'Model answer, shown after the student’s own', 3)}
        </Part>
        <Part title="What students can change">
          <p class="hint">
            Under each of the workbench’s controls, choose whether they may change it, only see it, or not see it. Or
            hide them all, and add sliders.
          </p>
          <Pick
            label="Controls that you leave alone are"
            value={exercise.rules.others}
            options={plain(ACCESSES)}
            onValue={(others) => change({ rules: { ...exercise.rules, others } })}
          />
          <Sliders scenario={exercise.scenario} />
        </Part>
        <Part title="Figures">
          <p class="hint">
            Tick up to three. With none, students get the whole workbench, or three usual figures for a recording or in
            a lesson. For others, use Explore or More figures below.
          </p>
          <FigureChoice run={run} />
          <NumberRows run={run} scenario={exercise.scenario} />
        </Part>
        {exercise.files.length > 0 && (
          <Part title="The recording">
            {words('folder', 'Its folder, beside the site’s index.html', 1)}
            <p class="hint">
              The link holds no samples. Put these files on the site, where anyone who can reach it can read them:{' '}
              {exercise.files.join(', ')}.
            </p>
          </Part>
        )}
      </div>
      <Publishing exercise={exercise} run={run}>
        <button type="button" onClick={onClose}>
          Close
        </button>
        <button type="button" onClick={() => confirm('Empty this form?') && startAfresh()}>
          Start afresh
        </button>
      </Publishing>
    </section>
  );
}
