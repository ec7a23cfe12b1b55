// One student at one exercise: the live run, and what is stored of it.

import { effect } from '@preact/signals';
import { useLayoutEffect, useState } from 'preact/hooks';
import { completeScenario } from '../../../wasm/dipolab.js';
import { makeLink } from '../../app/links.ts';
import type { Rules } from '../../controls/access.ts';
import type { Scenario } from '../../lab/types.ts';
import { forGroup, type Settings } from '../live/setup.ts';
import { type Live, settingsOf, useLive } from '../live/useLive.ts';
import { controlChanges, knobChanges } from './changes.ts';
import { hasControls, isMet, type Listed } from './exercise.ts';
import { inWords, type Standing, standings } from './goals.ts';
import { type Attempt, attemptAt, record, student } from './progress.ts';
import { saveReport } from './report.ts';

export interface Working {
  exercise: Listed;
  attempt: Attempt;
  live: Live;
  /** All is locked until the prediction is made. */
  rules: Rules;
  goals: Standing[];
  /** By the settings as they are now. */
  meetsGoals: boolean;
  reset: () => void;
  save: () => Promise<void>;
}

export function storedScenario({ scenario }: Attempt): Scenario | null {
  try {
    return scenario ? completeScenario(scenario) : null;
  } catch {
    return null;
  }
}

/** A knob overrides the control of its setting, so that is hidden. */
function withoutKnobs({ rules, knobs }: Listed): Rules {
  const effects = knobs.flatMap((knob) => (knob.kind === 'slider' ? knob.effects : []));
  const paths = effects.map(({ path }) => path.replace(/\[\d+\]$/, ''));
  const hidden = paths
    .flatMap((path) => [path, path.replace(/^scenario/, 'recording')])
    .map((path) => [path, 'hidden']);
  return { ...rules, settings: { ...rules.settings, ...Object.fromEntries(hidden) } };
}

function locked({ settings, others }: Rules): Rules {
  const entries = Object.entries(settings).map(([path, access]) => [path, access === 'free' ? 'locked' : access]);
  return { settings: Object.fromEntries(entries), others: others === 'free' ? 'locked' : others };
}

/** Needs the wasm module. It keeps the group that it started with. */
export function useAttempt(exercise: Listed, isBuiltIn: boolean): Working {
  const { id } = exercise;
  const [[group, start]] = useState((): [number, Settings] => {
    const ofStudent = student.peek().group;
    return [ofStudent, forGroup(exercise, exercise.varies, ofStudent)];
  });
  const kept = (): [Settings, unknown] => {
    const stored = attemptAt(id);

    const scenario = hasControls(exercise.rules) ? storedScenario(stored) : null;
    return [{ ...start, scenario: scenario ?? start.scenario }, stored.values];
  };
  const [first] = useState(kept);
  const live = useLive({ ...exercise, ...start }, ...first);
  const { run } = live;
  const chosen = (): Partial<Attempt> => ({
    group,
    values: live.values.peek(),
    ...(hasControls(exercise.rules) && { scenario: settingsOf(live.work.peek()).scenario }),
  });
  const meets = (): boolean => run.state.value === 'ready' && exercise.goals.every((goal) => isMet(goal, run.numbers));
  // Not `useSignalEffect`, which waits for the next frame: a student who leaves at once would lose the result.
  useLayoutEffect(
    () =>
      effect(() => {
        if (run.state.value !== 'ready') return;
        const met = meets();
        queueMicrotask(() => {
          // Playing on does not spoil an answer.
          const { predicted, compared } = attemptAt(id);
          if (predicted && (met || !compared) && student.peek().group === group) record(id, chosen());
        });
      }),
    [],
  );

  const attempt = attemptAt(id);
  const now = settingsOf(live.work.value).scenario;
  const goals = standings(exercise.goals, run.state.value === 'error' ? {} : run.numbers, now);
  const save = async (): Promise<void> => {
    const builtIn = isBuiltIn ? id : undefined;
    const address = builtIn ? new URL(`#/exercises/${id}?group=${group}`, location.href).href : location.href;
    const contents = {
      exercise,
      builtIn,
      attempt: { ...attempt, scenario: null, ...chosen() },
      student: student.peek().name.trim(),
      changes: [
        ...knobChanges(exercise.knobs, live.values.peek()),
        ...(hasControls(exercise.rules)
          ? controlChanges(start.scenario, now, exercise.rules).map(({ text }) => text)
          : []),
      ],
      goals: goals.map(inWords),
      figures: run
        .allFigures()
        .filter((figure) => exercise.figures.length === 0 || exercise.figures.includes(figure.id)),
    };
    const settings = await makeLink('/workbench', live.settings());
    saveReport({ ...contents, links: { 'The exercise': address, 'These settings in the workbench': settings } });
  };
  return {
    exercise,
    attempt,
    live,
    rules: attempt.predicted ? withoutKnobs(exercise) : locked(withoutKnobs(exercise)),
    goals,
    meetsGoals: meets(),
    reset: () => (attemptAt(id).compared ? live.restart(...kept()) : live.restart(start)),
    save,
  };
}
