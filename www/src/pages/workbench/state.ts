// What the workbench is working on. The address has the say over it: see `keeping.ts`.

import { type Signal, signal } from '@preact/signals';
import type { OpenFile } from '../../lab/client.ts';
import {
  type Choice,
  type Companion,
  defaultView,
  type Report,
  type Scenario,
  type Summary,
  type View,
} from '../../lab/types.ts';
import { EXAMPLES } from './examples.ts';
import { bareName } from './folders.ts';
import { origins } from './published.ts';
import { repeating, type Settings, type UserRequest } from './request.ts';
import { spanOf } from './selection.ts';
import { isCap } from './sensors.ts';

/** `wasOn` if the step has been switched off since a plan took it. */
export type ShownChoice = Choice & { wasOn?: boolean };

/** A file has an analysis of its own, so closing it brings the simulation back as it was. */
export interface OpenRecording extends Settings {
  file: OpenFile;
  summary: Summary;
  /** How often each event occurs, once they have been looked for. */
  events?: Report['readings'];
  /** The files that it had before a reload. */
  expected?: FileMark[];
  /** With one, the settings are those of the lab's plan for it. An exercise has none. */
  request?: UserRequest;
  /** `answers` is the request that it was made for, until a setting changes. */
  plan?: { choices: ShownChoice[]; found_bad: string[]; answers?: string };
}

/** What is remembered of a file. */
export interface FileMark {
  name: string;
  size: number;
}

/** The analysis of a recording that is not open. */
export interface Waiting {
  /** With `data`. */
  scenario: Scenario;
  view?: View;
  /** Without one, all of the scenario counts as said. */
  request?: UserRequest;
  /** As in an exercise, if the site has the recording. */
  files?: string[];
  /** Its files, the recording's own first, if this browser has seen them. */
  expected?: FileMark[];
}

/** A file that was open with another recording. */
export interface SetAside {
  file: OpenFile;
  recordingName: string;
}

export interface Work {
  scenario: Scenario;
  view: View;
  recording: OpenRecording | null;
  /** The files that go with a recording, one of each kind. */
  companions: OpenFile[];
  setAside: SetAside[];
  waiting: Waiting | null;
}

/** What a scenario calls each kind of file. */
const COMPANIONS: Record<string, Companion> = {
  covariance: 'covariance',
  'set of surfaces': 'surfaces',
  'table of sensors': 'sensors',
  'empty room': 'empty_room',
};

export const work: Signal<Work> = signal({
  scenario: EXAMPLES.touch.scenario,
  view: { ...defaultView, head_first: true },
  recording: null,
  companions: [],
  setAside: [],
  waiting: null,
});

export function filesOf({ recording, companions }: Work): string[] | null {
  return recording && [recording.file, ...companions].map(({ key }) => key);
}

export function openFilesOf({ recording, companions }: Work): File[] {
  return recording ? [recording.file, ...companions].flatMap(({ files }) => files) : [];
}

/** The part of a request that says which data, and how to analyse them. */
export function subjectOf(current: Work): { scenario: Scenario; files: string[] | null } {
  const { scenario, recording, companions } = current;
  if (!recording) return { scenario, files: null };
  const needs = companions.flatMap(({ kind }) => COMPANIONS[kind] ?? []);
  // A scenario's seed also says which simulated example it is of.
  const seed = openFilesOf(current).flatMap((file) => origins.get(file)?.seed ?? [])[0] ?? scenario.seed;
  return {
    scenario: { ...scenario, seed, data: { ...recording.selection, needs }, analysis: recording.analysis },
    files: filesOf(current),
  };
}

/** It keeps the needs that it came with, also while those files are not open. */
export function scenarioToSave(current: Work): Scenario {
  const { scenario } = subjectOf(current);
  if (!scenario.data || !current.recording) return scenario;
  const needs = [...new Set([...scenario.data.needs, ...(current.recording.request?.data.needs ?? [])])];
  return { ...scenario, data: { ...scenario.data, needs } };
}

/** The kinds of file that the opened scenario was made with, and that are not open. */
export function missingCompanions({ recording, companions }: Work): string[] {
  const needed = Object.entries(COMPANIONS).filter(([, companion]) =>
    recording?.request?.data.needs?.includes(companion),
  );
  return needed.map(([kind]) => kind).filter((kind) => !companions.some((file) => file.kind === kind));
}

/** Those that were open before a reload, and are not yet. */
export function missingFiles(current: Work): FileMark[] {
  const open = openFilesOf(current);
  return (current.recording?.expected ?? []).filter((mark) => !open.some((file) => isSameFile(mark, file)));
}

/** Once they have all come, closing or replacing one is the person's choice. */
export function withExpectedCounted(old: Work): Work {
  const isComplete = old.recording?.expected && missingFiles(old).length === 0;
  return old.recording && isComplete ? { ...old, recording: { ...old.recording, expected: undefined } } : old;
}

export const isSameFile = (a: FileMark, b: FileMark): boolean =>
  bareName(a.name) === bareName(b.name) && a.size === b.size;

/** For other data. Only the choice of what is on the stage is kept. */
export const freshView = (old: Work): View => ({ ...defaultView, head_first: old.view.head_first });

/** Gives the recording the settings that wait for one, if there are both. */
export function withWaiting(old: Work): Work {
  if (!old.recording || !old.waiting?.scenario.data) return old;
  const { scenario, request, expected, view = freshView(old) } = old.waiting;
  const settings = { selection: old.waiting.scenario.data, analysis: scenario.analysis };
  const recording = {
    ...old.recording,
    ...settings,
    request: request ?? repeating(settings),
    plan: undefined,
    expected,
  };
  return withExpectedCounted({ ...old, recording, waiting: null, view });
}

/** The files that were open with it are set aside, so that they do not reach the next recording unasked. */
export function withoutRecording(old: Work): Work {
  if (!old.recording) return old;
  const setAside = old.companions.map((file) => ({ file, recordingName: old.recording?.file.name ?? '' }));
  return { ...old, recording: null, companions: [], setAside };
}

/** A scenario of a recording goes to the one that is open, or waits for the next. */
export function withScenario(old: Work, scenario: Scenario): Work {
  if (scenario.data) return withWaiting({ ...old, waiting: { scenario } });
  return { ...withoutRecording(old), scenario, view: freshView(old), waiting: null };
}

export function timeSpan({ scenario, recording }: Work): [number, number] {
  if (recording) return spanOf(recording);
  const { start_ms, n_samples, sfreq_hz } = scenario.simulation.sampling;
  return [start_ms, start_ms + (1000 * (n_samples - 1)) / sfreq_hz];
}

/** Whether there are coils, and no electrodes with them. */
export function isMeg({ scenario, recording }: Work): boolean {
  if (!recording) return !isCap(scenario.simulation.sensors) && !scenario.simulation.electrodes;
  return recording.summary.channels.meg > 0 && (recording.selection.channels ?? 'meg') === 'meg';
}

/** The scenario and the view, as one value. In an exercise they are complete. */
export function settingsOf({ scenario, view, recording }: Work): { scenario: Scenario; view: View } {
  return {
    view,
    scenario: recording ? { ...scenario, data: recording.selection, analysis: recording.analysis } : scenario,
  };
}

/** The reverse, for work whose settings leave nothing to plan. */
export function withSettings(old: Work, { scenario, view }: ReturnType<typeof settingsOf>): Work {
  const [selection, { analysis }] = [scenario.data, scenario];
  const recording = old.recording && selection ? { ...old.recording, selection, analysis, request: undefined } : null;
  return { ...old, scenario, view, recording };
}
