// From what a student chose to its settings and its result. The page, the report and the marking all come this way.

import { completeScenario, completeView } from '../../../wasm/dipolab.js';
import type { Run } from '../../lab/run.ts';
import type { Scenario } from '../../lab/types.ts';
import { runOnce } from '../live/runOnce.ts';
import { forGroup, type Settings, type Value, valuesOf, withKnobs } from '../live/setup.ts';
import { keysOf, recordingOf } from '../workbench/published.ts';
import type { Chosen } from './attempt.ts';
import type { Exercise } from './exercise.ts';
import { hasControls } from './rules.ts';

export interface Answer {
  /** What the group began with. */
  start: Settings;
  /** Before the knobs act. */
  settings: Settings;
  values: Value[];
}

/** Null if there is none, or it cannot be read. Needs the wasm module. */
export function storedScenario({ scenario }: Chosen): Scenario | null {
  try {
    return scenario ? completeScenario(scenario) : null;
  } catch {
    return null;
  }
}

export function answerOf(exercise: Exercise, group: number, chosen: Chosen): Answer {
  const start = forGroup(exercise, exercise.varies, group);
  const scenario = hasControls(exercise) ? storedScenario(chosen) : null;
  let { view } = start;
  try {
    if (scenario && chosen.view) view = completeView(chosen.view);
  } catch {}
  return {
    start,
    settings: { scenario: scenario ?? start.scenario, view },
    values: valuesOf(exercise.knobs, chosen.values),
  };
}

export async function resultOf(
  exercise: Exercise,
  { start, settings, values }: Answer,
  signal?: AbortSignal,
): Promise<Run> {
  const files = keysOf(await recordingOf({ ...exercise, ...start }));
  return runOnce({ workbench: { ...withKnobs(settings, exercise.knobs, values), files } }, signal);
}
