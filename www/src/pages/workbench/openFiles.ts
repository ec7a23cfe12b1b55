// Files that the user picks or drops. One that cannot be used leaves the work as it was.

import { type Signal, signal } from '@preact/signals';
import { parseScenario } from '../../../wasm/dipolab.js';
import { notice } from '../../app/notice.ts';
import { lab, type OpenFile } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import { defaultView, type Scenario } from '../../lab/types.ts';
import { loadWasm } from '../../lab/wasm.ts';
import { type Work, withScenario, withWaiting, work } from './state.ts';

/** Just over the largest scenario, so that its reader is the one to refuse. */
const SCENARIO_BYTES = 2 ** 20 + 1;

export const opening: Signal<boolean> = signal(false);
export const fileProblems: Signal<string[]> = signal([]);

async function readScenario(file: File): Promise<Scenario> {
  await loadWasm();
  try {
    return parseScenario(await file.slice(0, SCENARIO_BYTES).text());
  } catch (thrown) {
    throw new Error(`${file.name}: ${asFailure(thrown).message}`);
  }
}

/** Files of one drop belong together, in whatever order they come. */
function withFiles(old: Work, opened: OpenFile[]): Work {
  const file = opened.findLast((own) => own.recording);
  // What came with the last recording does not belong to the next.
  const all = [
    ...(file && old.recording ? [] : old.companions),
    ...opened.filter((own) => !own.recording && own.sources.length === 0),
  ];
  const companions = [...new Map(all.map((own) => [own.kind, own])).values()];
  const sources = opened.flatMap((own) => own.sources);
  if (!file && sources.length > 0)
    return {
      ...old,
      companions,
      recording: null,
      scenario: { ...old.scenario, simulation: { ...old.scenario.simulation, sources } },
    };
  if (!file?.recording || !file.start) return { ...old, companions };
  const [selection, analysis] = file.start;
  return { ...old, companions, recording: { file, summary: file.recording, selection, analysis }, view: defaultView };
}

export async function openFiles(files: File[]): Promise<void> {
  opening.value = true;
  const scenarios: Scenario[] = [];
  const opened: OpenFile[] = [];
  const problems: string[] = [];
  for (const file of files) {
    try {
      if (/\.json$/i.test(file.name)) scenarios.push(await readScenario(file));
      else opened.push(await lab.openFile(file));
    } catch (thrown) {
      problems.push(asFailure(thrown).message);
    }
  }
  const recordings = opened.filter((own) => own.recording).map(({ name }) => name);
  if (recordings.length > 1)
    problems.push(`One recording is open at a time: ${recordings.at(-1)}. Open ${recordings[0]} on its own to see it.`);
  // A recording's scenario comes last, so that it goes to the recording of the same drop.
  const simulated = scenarios.filter(({ data }) => !data).reduce(withScenario, work.peek());
  const withData = opened.length > 0 ? withWaiting(withFiles(simulated, opened)) : simulated;
  work.value = scenarios.filter(({ data }) => data).reduce(withScenario, withData);
  const inferred = opened.filter((own) => own.sources.length > 0).flatMap((own) => own.notes);
  if (inferred.length > 0) notice.value = { text: inferred.join(' ') };
  fileProblems.value = problems;
  opening.value = false;
}
