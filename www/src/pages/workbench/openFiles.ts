// Files that the user picks or drops. One that cannot be used leaves the work as it was.

import { type Signal, signal } from '@preact/signals';
import { parseScenario } from '../../../wasm/dipolab.js';
import { notice } from '../../app/notice.ts';
import { lab, type OpenFile } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import type { Scenario } from '../../lab/types.ts';
import { loadWasm } from '../../lab/wasm.ts';
import { isInFolder } from './folders.ts';
import { awaitingProposal, withCompanions } from './proposing.ts';
import { freshView, type Work, withScenario, withWaiting, work } from './state.ts';

/** Just over the largest scenario, so that its reader is the one to refuse. */
const SCENARIO_BYTES = 2 ** 20 + 1;

const RECORDING_NAME = /\.(fif|fif\.gz|edf|bdf|vhdr|set|res4)$/i;

export const EXAMPLE = 'simulated-example';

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

/** The one of two recordings that is the other's empty room. The open recording counts only for one that is so named. */
function emptyRoomAmong(recordings: OpenFile[], open?: OpenFile): OpenFile | undefined {
  const [first, second] = recordings;
  if (!first || recordings.length > 2) return undefined;
  if (second) {
    if (first.room_likeness === second.room_likeness) return undefined;
    return first.room_likeness > second.room_likeness ? first : second;
  }
  return open?.recording?.channels.meg && open.room_likeness < 2 && first.room_likeness >= 2 ? first : undefined;
}

function withRoles(opened: OpenFile[], open?: OpenFile): OpenFile[] {
  const room = emptyRoomAmong(
    opened.filter((own) => own.recording),
    open,
  );
  return opened.map((own) => (own === room ? { ...own, kind: 'empty room', recording: null } : own));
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
  if (!file?.recording || !file.start) return withCompanions(old, companions);
  const [selection, analysis] = file.start;
  const recording = awaitingProposal({ file, summary: file.recording, selection, analysis });
  return { ...old, companions, recording, view: freshView(old) };
}

/** Files that could not be read, perhaps for want of another that comes next. */
let unread: File[] = [];

async function read(files: File[]): Promise<{ opened: OpenFile[]; scenarios: Scenario[]; problems: string[] }> {
  const isJson = ({ name }: File): boolean => /\.json$/i.test(name);
  const earlier = unread.filter(({ name }) => !files.some((file) => file.name === name));
  const { opened, refused } = files.every(isJson)
    ? { opened: [], refused: files.map((file) => ({ file, parts: [], message: '' })) }
    : await lab.openFiles([...earlier, ...files]);
  const hasRecording = opened.some((own) => own.recording);
  unread = hasRecording
    ? []
    : refused.flatMap(({ file, parts }) => [file, ...parts]).filter((file) => !isJson(file) && !isInFolder(file));

  const scenarios: Scenario[] = [];
  const problems: string[] = [];
  for (const { file, parts, message } of refused) {
    if (![file, ...parts].some((own) => files.includes(own))) continue;
    // A folder holds much that is no concern of ours.
    if (isInFolder(file) && !RECORDING_NAME.test(file.name)) continue;
    if (!isJson(file)) problems.push(message);
    else
      await readScenario(file).then(
        (own) => scenarios.push(own),
        (thrown) => problems.push(asFailure(thrown).message),
      );
  }
  if (opened.length + scenarios.length + problems.length === 0 && files.length > 0)
    problems.push(
      refused.find(({ file }) => !isJson(file))?.message ?? 'There is no recording in the folder. Open one that has.',
    );
  return { opened, scenarios, problems };
}

async function open(files: File[]): Promise<string[]> {
  const { opened: found, scenarios, problems } = await read(files);
  const opened = withRoles(found, work.peek().recording?.file);
  const recordings = opened.filter((own) => own.recording).map(({ name }) => name);
  if (recordings.length > 1)
    problems.push(`One recording is open at a time: ${recordings.at(-1)}. Open ${recordings[0]} on its own to see it.`);
  // A recording's scenario comes last, so that it goes to the recording of the same drop.
  const simulated = scenarios.filter(({ data }) => !data).reduce(withScenario, work.peek());
  const withData = opened.length > 0 ? withWaiting(withFiles(simulated, opened)) : simulated;
  work.value = scenarios.filter(({ data }) => data).reduce(withScenario, withData);
  const inferred = opened.filter((own) => own.sources.length > 0).flatMap((own) => own.notes);
  if (inferred.length > 0) notice.value = { text: inferred.join(' ') };
  return problems;
}

export async function openFiles(files: File[] | Promise<File[]>): Promise<void> {
  opening.value = true;
  fileProblems.value = await Promise.resolve(files)
    .then(open)
    .catch((thrown) => [asFailure(thrown).message]);
  opening.value = false;
}

/** A simulated recording, which then goes the way of any file. */
export async function exampleFiles(seed: number): Promise<File[]> {
  const { files } = await lab.ask({ example: { seed } });
  return files.map(({ bytes, ending }) => new File([bytes], EXAMPLE + ending));
}

export const openExample = (): Promise<void> => openFiles(exampleFiles(1));
