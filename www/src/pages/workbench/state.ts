// What the workbench is working on. It outlives the page, so a visit to a study loses nothing.

import { type Signal, signal } from '@preact/signals';
import type { OpenFile } from '../../lab/client.ts';
import {
  type Analysis,
  defaultScenario,
  defaultView,
  type FileRequest,
  type Report,
  type Scenario,
  type Selection,
  type Summary,
  type View,
} from '../../lab/types.ts';
import { isCap } from './sensors.ts';

/** A file has an analysis of its own, so closing it brings the simulation back as it was. */
export interface OpenRecording {
  file: OpenFile;
  summary: Summary;
  selection: Selection;
  analysis: Analysis;
  /** How often each event occurs, once they have been looked for. */
  events?: Report['readings'];
}

export interface Work {
  scenario: Scenario;
  view: View;
  recording: OpenRecording | null;
  /** The files that go with a recording, one of each kind. */
  companions: OpenFile[];
}

export const work: Signal<Work> = signal({
  scenario: defaultScenario,
  view: defaultView,
  recording: null,
  companions: [],
});

/** The part of a request that says which data, and how to analyse them. */
export function subjectOf({ scenario, recording, companions }: Work): {
  scenario: Scenario;
  files: FileRequest | null;
} {
  if (!recording) return { scenario, files: null };
  const files = { keys: [recording.file, ...companions].map(({ key }) => key), selection: recording.selection };
  return { scenario: { ...scenario, analysis: recording.analysis }, files };
}

export function timeSpan({ scenario, recording }: Work): [number, number] {
  if (recording) return recording.selection.epochs?.span_ms ?? recording.selection.span_ms ?? recording.summary.span_ms;
  const { start_ms, n_samples, sfreq_hz } = scenario.simulation.sampling;
  return [start_ms, start_ms + (1000 * (n_samples - 1)) / sfreq_hz];
}

export function isMeg({ scenario, recording }: Work): boolean {
  if (!recording) return !isCap(scenario.simulation.sensors);
  return recording.summary.channels.meg > 0 && recording.selection.channels !== 'eeg';
}

export function showScenario(scenario: Scenario): void {
  work.value = { ...work.peek(), scenario, view: defaultView, recording: null };
}

export function openInWorkbench(scenario: Scenario): void {
  showScenario(scenario);
  location.hash = '#/workbench';
}
