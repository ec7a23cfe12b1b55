// What keeps an exercise from being given to students.

import { asFailure } from '../../lab/failure.ts';
import type { Run } from '../../lab/run.ts';
import type { Exercise } from '../exercises/exercise.ts';
import { numbersOf } from '../live/numbersOf.ts';
import { checkedPath } from '../workbench/published.ts';
import { isSoundRange, withEffects, withKnobs } from '../live/setup.ts';

/** `run` is of its start. */
export function lacking(exercise: Exercise, run: Run): string | false {
  const { title, task, options, goals, knobs, varies, files, rules } = exercise;
  const spans = [...varies, ...knobs.filter((knob) => knob.kind === 'slider')];
  try {
    files.forEach(checkedPath);
    withKnobs(exercise, knobs, []);
  } catch (thrown) {
    return asFailure(thrown).message;
  }
  if (!title.trim() || !task.trim()) return 'Give it a title and a task.';
  if (options.length === 1 || new Set(options.filter((option) => option.trim())).size < options.length)
    return 'Give two or more choices that differ, or none.';
  if (!spans.every(isSoundRange))
    return 'A range must rise, with a step above zero. A step of 0 moves by factors, from a number above zero.';
  if (knobs.length === 0 && ![rules.others, ...Object.values(rules.settings)].includes('free'))
    return 'Students could change nothing. Add a slider, or make a control free.';
  const bounds = goals.filter(({ is }) => is === 'at least');
  if (
    bounds.some((low) =>
      goals.some(({ metric, is, value }) => metric === low.metric && is === 'at most' && value < low.value),
    )
  )
    return 'Two goals on one metric rule each other out.';
  if (files.length > 20) return 'An exercise can use at most 20 files. Save the recording as FIF, and open that.';
  if (run.state.value === 'error') return run.failure.value?.message ?? 'The set-up does not run.';
  return goals.some(({ metric }) => !(metric in run.numbers)) && 'Choose metrics that this set-up has.';
}

/** Students cannot change their group's number, so both ends of its range, and one step, are run. */
export async function tryVariations(exercise: Exercise, files: string[] | null): Promise<void> {
  for (const [
    index,
    {
      range: [low, high],
      step,
      effects,
    },
  ] of exercise.varies.entries())
    for (const value of [low, Math.min(low + step, high), high]) {
      const settings = withKnobs(withEffects(exercise, effects, value), exercise.knobs, []);
      await numbersOf({ workbench: { ...settings, files } }).catch((thrown) => {
        throw new Error(`Group’s number ${index + 1} does not work at ${value}. ${asFailure(thrown).message}`);
      });
    }
}
