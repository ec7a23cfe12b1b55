// What keeps an exercise from being given to students.

import { isWithin } from '../../controls/access.ts';
import { asFailure } from '../../lab/failure.ts';
import type { Run } from '../../lab/run.ts';
import type { Exercise } from '../exercises/exercise.ts';
import { MOST_GROUPS } from '../exercises/progress.ts';
import { studentRules } from '../exercises/rules.ts';
import { runOnce } from '../live/runOnce.ts';
import { groupsNumber, isSoundRange, pathsSetBy, withEffects, withKnobs } from '../live/setup.ts';
import { checkedPath } from '../workbench/published.ts';

/** Says which number would never reach a student, since a knob sets the same setting afterwards. */
function overridden({ varies, knobs }: Exercise): string | undefined {
  const earlier = varies.map(({ effects }, index) => ({ name: `group’s number ${index + 1}`, effects }));
  for (const knob of knobs) {
    const covers = ({ path }: { path: string }): boolean => pathsSetBy(knob).some((set) => isWithin(path, set));
    const lost = earlier.find(({ effects }) => effects.every(covers));
    if (lost)
      return `“${knob.label}” would override ${lost.name}, which has the same setting. Give one of them another.`;
    if (knob.kind === 'slider') earlier.push({ name: `“${knob.label}”`, effects: knob.effects });
  }
  return undefined;
}

/** `run` is of its start. */
export function lacking(exercise: Exercise, run: Run): string | false {
  const { title, task, options, goals, knobs, varies, files } = exercise;
  const { others, looking, settings } = studentRules(exercise);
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
  if (knobs.length === 0 && ![others, looking, ...Object.values(settings)].includes('free'))
    return 'Students could change nothing. Add a slider, or make a control free.';
  const conflict = overridden(exercise);
  if (conflict) return conflict;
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

/** Students cannot change their group's number, so the least, the next and the greatest that a group gets are run. */
export async function tryVariations(exercise: Exercise, files: string[] | null): Promise<void> {
  for (const [index, variation] of exercise.varies.entries()) {
    const ofGroups = Array.from({ length: MOST_GROUPS }, (_, group) => groupsNumber(variation, index, group + 1));
    const given = [...new Set(ofGroups)].sort((a, b) => a - b);
    for (const value of new Set([...given.slice(-1), ...given.slice(0, 2)])) {
      const settings = withKnobs(withEffects(exercise, variation.effects, value), exercise.knobs, []);
      await runOnce({ workbench: { ...settings, files } }).catch((thrown) => {
        throw new Error(`Group’s number ${index + 1} does not work at ${value}. ${asFailure(thrown).message}`);
      });
    }
  }
}
