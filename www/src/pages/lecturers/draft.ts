// The exercise that a lecturer is writing. Its set-up is the workbench's.

import { effect, type Signal, signal } from '@preact/signals';
import { load, store } from '../../app/storage.ts';
import { draftRules, type Rules } from '../../controls/access.ts';
import { type Exercise, VERSION } from '../exercises/exercise.ts';
import { EXAMPLE, recordingOf } from '../workbench/published.ts';
import { openFiles } from '../workbench/openFiles.ts';
import { subjectOf, type Work, withScenario, work } from '../workbench/state.ts';

export interface Draft extends Omit<Exercise, 'version' | 'scenario' | 'view' | 'rules' | 'files'> {
  /** Where the recording's files are, from the site. */
  folder: string;
}

const FRESH: Draft = {
  title: '',
  predict: 'What do you expect to happen?',
  options: [],
  reasons: [],
  task: '',
  hints: [],
  goals: [{ metric: 'error_mm', is: 'at most', value: 5 }],
  explain: 'Why did it happen?',
  explanation: '',
  knobs: [],
  grips: [],
  figures: [],
  numbers: [],
  varies: [],
  folder: 'data',
};
const ALL_FREE: Rules = { settings: {}, others: 'free' };

const stored = Object(load('draft'));
const sound = Object.entries(FRESH).map(([key, fresh]) => [
  key,
  stored[key]?.constructor === fresh.constructor ? stored[key] : fresh,
]);

export const draft: Signal<Draft> = signal(Object.fromEntries(sound));
let lastRules: Rules = stored.rules?.settings ? stored.rules : ALL_FREE;

effect(() => {
  const written = draft.value;
  if (!draftRules.value) return;
  lastRules = draftRules.value;
  store('draft', { ...written, rules: lastRules });
});

export function startWriting(): void {
  draftRules.value = lastRules;
}

export function startAfresh(): void {
  [draft.value, draftRules.value] = [FRESH, ALL_FREE];
}

export function change(changes: Partial<Draft>): void {
  draft.value = { ...draft.peek(), ...changes };
}

/** The simulated example is made anew for each student, so it has none. */
function filesOf({ recording, companions }: Work, folder: string): string[] {
  if (!recording) return [];
  const names = [recording.file, ...companions].flatMap(({ files }) => files.map(({ name }) => name));
  if (names.length === 1 && names[0]?.startsWith(EXAMPLE)) return [];
  return names.map((name) => `${folder.trim().replace(/\/+$/, '')}/${name}`);
}

export function exerciseOf({ folder, ...parts }: Draft, current: Work, rules: Rules): Exercise {
  return {
    version: VERSION,
    ...parts,
    hints: parts.hints.filter((line) => line.trim()).slice(0, 20),
    scenario: subjectOf(current).scenario,
    view: current.view,
    rules,
    files: filesOf(current, folder),
  };
}

/** Puts an exercise on the workbench, as its author left it. Undo there brings back the earlier set-up. */
export async function edit(exercise: Exercise): Promise<void> {
  const { version: _, scenario, view, rules, files, ...parts } = exercise;
  const opened = await recordingOf(exercise);
  if (opened) await openFiles(opened.files);
  work.value = { ...withScenario(work.peek(), scenario), view };
  // The files now have their folders in their names.
  draft.value = { ...parts, folder: 'data' };
  draftRules.value = rules;
  location.hash = '#/workbench';
}
