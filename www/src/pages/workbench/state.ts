// What the workbench is working on. It outlives the page, so a visit to a study loses nothing.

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
  /** With one, the settings are those of the lab's plan for it. An exercise has none. */
  request?: UserRequest;
  /** `answers` is the request that it was made for, until a setting changes. */
  plan?: { choices: ShownChoice[]; found_bad: string[]; answers?: string };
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
  /** From a scenario that was opened before its recording. */
  waiting: Settings | null;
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

/** The part of a request that says which data, and how to analyse them. */
export function subjectOf(current: Work): { scenario: Scenario; files: string[] | null } {
  const { scenario, recording, companions } = current;
  if (!recording) return { scenario, files: null };
  const needs = companions.flatMap(({ kind }) => COMPANIONS[kind] ?? []);
  return {
    scenario: { ...scenario, data: { ...recording.selection, needs }, analysis: recording.analysis },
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

/** For other data. Only the choice of what is on the stage is kept. */
export const freshView = (old: Work): View => ({ ...defaultView, head_first: old.view.head_first });

/** Gives the recording the settings that wait for one, if there are both. */
export function withWaiting(old: Work): Work {
  if (!old.recording || !old.waiting) return old;
  const recording = { ...old.recording, ...old.waiting, request: repeating(old.waiting), plan: undefined };
  return { ...old, recording, waiting: null, view: freshView(old) };
}

/** The files that were open with it are set aside, so that they do not reach the next recording unasked. */
export function withoutRecording(old: Work): Work {
  if (!old.recording) return old;
  const setAside = old.companions.map((file) => ({ file, recordingName: old.recording?.file.name ?? '' }));
  return { ...old, recording: null, companions: [], setAside };
}

/** A scenario of a recording goes to the one that is open, or waits for the next. */
export function withScenario(old: Work, scenario: Scenario): Work {
  const { data, analysis } = scenario;
  if (data) return withWaiting({ ...old, waiting: { selection: data, analysis } });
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

export function openInWorkbench(scenario: Scenario): void {
  work.value = withScenario(work.peek(), scenario);
  location.hash = '#/workbench';
}
