// The exercise that a lecturer is writing. Its set-up is the workbench's.

import { follow } from '../../app/address.ts';
import { makeLink } from '../../app/links.ts';
import { shapedLike, sortedText } from '../../app/shape.ts';
import { askToPersist, Kept } from '../../app/storage.ts';
import type { Drafting } from '../../controls/access.ts';
import { type Exercise, VERSION } from '../exercises/exercise.ts';
import { rulesOf, takenBy } from '../exercises/rules.ts';
import { type Knob, type Settings, withEffects } from '../live/setup.ts';
import type { WorkLink } from '../workbench/link.ts';
import { EXAMPLE, folderOf } from '../workbench/published.ts';
import { openFilesOf, subjectOf, type Work } from '../workbench/state.ts';

/** `added` is the slider's value that the workbench has in its settings already. */
type DraftKnob = Knob & { added?: number };

export interface Draft extends Omit<Exercise, 'version' | 'scenario' | 'view' | 'files'> {
  knobs: DraftKnob[];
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
  rules: { settings: {}, others: 'free' },
  folder: 'data',
};

export const draft: Kept<Draft> = new Kept('draft', (stored) => {
  const read = shapedLike<Draft>({ ...FRESH, goals: [] }, stored);
  return read.goals.length > 0 ? read : { ...read, goals: FRESH.goals };
});

/** What was on the workbench when the draft was last open, as the content of a link. */
export const setUp: Kept<WorkLink | undefined> = new Kept(
  'draft-set-up',
  (stored) => (stored ?? undefined) as WorkLink,
);

export function change(changes: Partial<Draft>): void {
  askToPersist();
  draft.update((old) => ({ ...old, ...changes }));
}

export const startAfresh = (): void => draft.update(() => FRESH);

/** For the marks under the workbench's controls. */
export function drafting({ recording }: Work): Drafting {
  return {
    rules: rulesOf(draft.value, Boolean(recording)),
    taken: takenBy(draft.value.knobs, Boolean(recording)),
    choose: (path, access) => {
      const { rules } = draft.peek();
      change({ rules: { ...rules, settings: { ...rules.settings, [path]: access } } });
    },
  };
}

/** A slider that adds to a setting holds only an offset there, such as a band from −2 to 2 Hz, which cannot be run. */
function withAdded(settings: Settings, knobs: DraftKnob[], sign: 1 | -1): Settings {
  const add = (sum: Settings, knob: DraftKnob): Settings => {
    const effects = knob.kind === 'slider' ? knob.effects.filter(({ does }) => does === 'add') : [];
    try {
      return knob.added ? withEffects(sum, effects, sign * knob.added) : sum;
    } catch {
      // The setting is switched off, and the form says so.
      return sum;
    }
  };
  return knobs.reduce(add, settings);
}

/** The simulated example is made anew for each student, so it has none. */
function filesOf(current: Work, folder: string): string[] {
  const names = openFilesOf(current).map(({ name }) => name);
  if (names.length === 1 && names[0]?.startsWith(EXAMPLE)) return [];
  return names.map((name) => `${folder.trim().replace(/\/+$/, '')}/${name}`);
}

export function exerciseOf({ folder, ...parts }: Draft, current: Work): Exercise {
  return {
    version: VERSION,
    ...parts,
    hints: parts.hints.filter((line) => line.trim()).slice(0, 20),
    ...withAdded({ scenario: subjectOf(current).scenario, view: current.view }, parts.knobs, -1),
    files: filesOf(current, folder),
  };
}

/** Makes it the draft, unless its author wants to keep another, and hands its set-up to the workbench. */
export function edit({ version: _, scenario, view, files, ...parts }: Exercise): void {
  const old = draft.peek();
  const words = ({ folder: _folder, knobs, hints, ...rest }: Draft): string =>
    sortedText([rest, hints.filter(Boolean), knobs.map((knob) => ({ ...knob, added: undefined }))]);
  const knobs = parts.knobs.map((knob) => (knob.kind === 'slider' ? { ...knob, added: knob.start } : knob));
  const next = { ...parts, knobs, folder: folderOf(files) };
  const isLost = words(old) !== words(FRESH) && words(old) !== words(next);
  if (isLost && !confirm(`Replace your draft${old.title && ` “${old.title}”`}? To keep it, make its link first.`))
    return;
  change(next);
  setUp.erase();
  follow(makeLink('/workbench', { ...withAdded({ scenario, view }, knobs, 1), files }, { writing: 'true' }));
}
