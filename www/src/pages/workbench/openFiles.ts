// Files that the user picks or drops. One that cannot be used leaves the work as it was.

import { type Signal, signal } from '@preact/signals';
import { parseScenario } from '../../../wasm/dipolab.js';
import { openFile } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import { defaultView } from '../../lab/types.ts';
import { wasm } from '../../lab/wasm.ts';
import { showScenario, type Work, work } from './state.ts';

/** Just over the largest scenario, so that its reader is the one to refuse. */
const SCENARIO_BYTES = 2 ** 20 + 1;

export const opening: Signal<boolean> = signal(false);
export const fileProblems: Signal<string[]> = signal([]);

async function openScenario(file: File): Promise<void> {
  await wasm;
  try {
    showScenario(parseScenario(await file.slice(0, SCENARIO_BYTES).text()));
  } catch (thrown) {
    throw new Error(`${file.name}: ${asFailure(thrown).message}`);
  }
}

async function openData(file: File): Promise<Partial<Work>> {
  const opened = await openFile(file);
  if (!opened.recording || !opened.start) return { covariance: opened };
  const [selection, analysis] = opened.start;
  // A covariance that came with the last recording does not belong to this one.
  const stale = work.peek().recording ? { covariance: null } : {};
  return { ...stale, recording: { file: opened, summary: opened.recording, selection, analysis }, view: defaultView };
}

export async function openFiles(files: File[]): Promise<void> {
  opening.value = true;
  const problems: string[] = [];
  let changes: Partial<Work> = {};
  for (const file of files) {
    try {
      if (/\.json$/i.test(file.name)) await openScenario(file);
      else changes = merged(changes, await openData(file));
    } catch (thrown) {
      problems.push(asFailure(thrown).message);
    }
  }
  work.value = { ...work.peek(), ...changes };
  fileProblems.value = problems;
  opening.value = false;
}

/** Files of one drop belong together, in whatever order they come. */
function merged(earlier: Partial<Work>, later: Partial<Work>): Partial<Work> {
  return { ...earlier, ...later, ...(earlier.covariance && !later.covariance && { covariance: earlier.covariance }) };
}
