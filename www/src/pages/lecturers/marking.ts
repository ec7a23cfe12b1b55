// Reads a report, and computes its result again. Nothing that it says of its result is used.

import { completeScenario } from '../../../wasm/dipolab.js';
import { asFailure } from '../../lab/failure.ts';
import { listed, parseNamed } from '../course/chain.ts';
import { controlChanges, knobChanges } from '../exercises/changes.ts';
import { editionOf, fingerprint, hasControls, isRight } from '../exercises/exercise.ts';
import { inWords, standings } from '../exercises/goals.ts';
import { attemptOf, isGroup } from '../exercises/progress.ts';
import { contentOf, damaged, REPORT_VERSION } from '../exercises/reportFile.ts';
import { numbersOf } from '../live/numbersOf.ts';
import { keysOf, recordingOf } from '../workbench/published.ts';
import { forGroup, valuesOf, withKnobs } from '../live/setup.ts';

export const COLUMNS = {
  student: 'Student',
  group: 'Group',
  exercise: 'Exercise',
  result: 'Goal',
  numbers: 'Computed again',
  changes: 'Changed',
  prediction: 'Prediction',
  mark: 'It was',
  hints: 'Hints',
  explanation: 'Explanation',
  saved: 'Saved',
  file: 'File',
};

export type Row = Record<keyof typeof COLUMNS, string>;

function understood(content: Record<string, unknown>): ReturnType<typeof listed> {
  if (Number(content.version) > REPORT_VERSION)
    throw new Error('It is from a newer version of Dipolab. Reload the page to update it.');
  const isWhole = typeof content.student === 'string' && isGroup(Object(content.attempt).group);
  if (content.version !== REPORT_VERSION || !isWhole) throw damaged();
  try {
    return listed(parseNamed(content.exercise));
  } catch (thrown) {
    throw typeof content.exercise === 'string' ? thrown : damaged();
  }
}

/** Needs the wasm module. Rejects if the report cannot be read. */
export async function marked(file: File, signal: AbortSignal): Promise<Row> {
  const content = await contentOf(file);
  const [exercise, attempt] = [understood(content), attemptOf(content.attempt)];
  const start = forGroup(exercise, exercise.varies, attempt.group);
  const values = valuesOf(exercise.knobs, attempt.values);
  const scenario = hasControls(exercise.rules) ? completeScenario(attempt.scenario) : start.scenario;
  const byControls = controlChanges(start.scenario, scenario, exercise.rules);

  let [result, numbers] = ['Not computed', ''];
  try {
    if (typeof content.exercise === 'string' && content.edition !== editionOf(exercise))
      throw new Error('The exercise has changed since this report was saved. Read the report itself.');
    const files = keysOf(await recordingOf({ ...exercise, ...start }));
    const request = { workbench: { ...withKnobs({ ...start, scenario }, exercise.knobs, values), files } };
    const goals = standings(exercise.goals, await numbersOf(request, signal), scenario);
    const isFair = byControls.every(({ wasFree }) => wasFree);
    result = goals.some(({ met }) => !met) ? 'Not met' : isFair ? 'Met' : 'Met, but with a locked setting changed';
    numbers = goals.map(inWords).join('\n');
  } catch (thrown) {
    numbers = asFailure(thrown).message;
  }
  const right = isRight(exercise, attempt.prediction);
  const saved = new Date(String(content.saved));
  return {
    student: String(content.student).slice(0, 100),
    group: attempt.group > 0 ? String(attempt.group) : '',
    exercise: typeof content.exercise === 'string' ? exercise.title : `${exercise.title} (${fingerprint(exercise)})`,
    result,
    numbers,
    changes: [
      ...knobChanges(exercise.knobs, values),
      ...byControls.map(({ text, wasFree }) => (wasFree ? text : `${text} (locked)`)),
    ].join('\n'),
    prediction: attempt.prediction.slice(0, 4000),
    mark: right === null ? '' : right ? 'right' : 'wrong',
    hints: String(attempt.hintsSeen),
    explanation: attempt.explanation.slice(0, 4000),
    saved: Number.isNaN(saved.getTime()) ? '' : `${saved.toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    file: file.name,
  };
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. The first mark makes Excel read UTF-8. */
export function asCsv(rows: Partial<Row>[]): string {
  const cell = (text = ''): string => `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
  const keys = Object.keys(COLUMNS) as (keyof Row)[];
  return `\ufeff${[COLUMNS, ...rows].map((row) => `${keys.map((key) => cell(row[key])).join(',')}\r\n`).join('')}`;
}
