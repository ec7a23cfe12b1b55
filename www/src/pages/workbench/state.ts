// What the workbench is working on. It outlives the page, so a visit to a study loses nothing.

import { type Signal, signal } from '@preact/signals';
import type { OpenFile } from '../../lab/client.ts';
import {
  type Analysis,
  defaultScenario,
  defaultView,
  type FileRequest,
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
  const keyOf = (kind: string): string | null => companions.find((file) => file.kind === kind)?.key ?? null;
  const files = {
    recording: recording.file.key,
    covariance: keyOf('covariance'),
    surfaces: keyOf('set of surfaces'),
    transform: keyOf('transform'),
    selection: recording.selection,
  };
  return { scenario: { ...scenario, analysis: recording.analysis }, files };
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
