// Files that the user picks or drops. One that cannot be used leaves the work as it was.

import { type Signal, signal } from '@preact/signals';
import { parseScenario } from '../../../wasm/dipolab.js';
import { notice, passingMessage } from '../../app/notice.ts';
import { lab, type OpenFile } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import type { Scenario } from '../../lab/types.ts';
import { loadWasm } from '../../lab/wasm.ts';
import { withFiles, withLateParts, withRoles } from './fileRoles.ts';
import { isInFolder } from './folders.ts';
import { exampleFiles } from './published.ts';
import { isSameFile, type Work, withExpectedCounted, withScenario, withWaiting, work } from './state.ts';

/** Just over the largest scenario, so that its reader is the one to refuse. */
const SCENARIO_BYTES = 2 ** 20 + 1;

const RECORDING_NAME = /\.(fif|fif\.gz|edf|bdf|vhdr|set|res4)$/i;

export const opening: Signal<boolean> = signal(false);
export const fileProblems: Signal<string[] | null> = passingMessage();

async function readScenario(file: File): Promise<Scenario> {
  await loadWasm();
  try {
    return parseScenario(await file.slice(0, SCENARIO_BYTES).text());
  } catch (thrown) {
    throw new Error(`${file.name}: ${asFailure(thrown).message}`);
  }
}

/** Files that could not be read, perhaps for want of another that comes next. */
let unread: File[] = [];

/** The files so far of what may be one split FIF recording: x.fif, x-1.fif and so on. */
let splitParts: File[] = [];
const splitStem = ({ name }: File): string | undefined =>
  /\.fif$/i.test(name) ? name.replace(/-\d+(?=\.fif$)|_split-\d+/i, '') : undefined;

/** The earlier parts that `files` may continue. A name that comes again starts another recording. */
function earlierParts(files: File[]): File[] {
  const isOpen = work.peek().recording?.file.files.some((file) => splitParts.includes(file));
  const isFresh = !isOpen || splitParts.some(({ name }) => files.some((file) => file.name === name));
  return isFresh ? [] : splitParts.filter((part) => files.some((file) => splitStem(file) === splitStem(part)));
}

interface Read {
  opened: OpenFile[];
  /** The open recording, if it has gained parts. */
  completed?: OpenFile;
  scenarios: Scenario[];
  problems: string[];
}

async function read(files: File[]): Promise<Read> {
  const isJson = ({ name }: File): boolean => /\.json$/i.test(name);
  // Markers and sidecars mean nothing on their own, so they are read with the recording that is open.
  const open = files.some(({ name }) => RECORDING_NAME.test(name)) ? undefined : work.peek().recording?.file;
  const continued = earlierParts(files);
  const earlier = [...(open?.files ?? continued), ...unread].filter(
    ({ name }) => !files.some((file) => file.name === name),
  );
  const { opened: all, refused } = await lab.openFiles([...earlier, ...files]);
  // What holds none of the new files is known already.
  const gained = all.filter((group) => group.files.some((file) => files.includes(file)));
  const completed = gained.find((group) => group.files[0] === work.peek().recording?.file.files[0]);
  const opened = gained.filter((group) => group !== completed);
  const hasRecording = opened.some((file) => file.recording);
  if (hasRecording || completed)
    splitParts = [...new Set([...(open ? splitParts : continued), ...files.filter(splitStem)])];
  const scenarios: Scenario[] = [];
  const problems: string[] = [];
  const used = [...(open?.files ?? [])];
  for (const { file, parts, message } of refused) {
    if (![file, ...parts].some((part) => files.includes(part))) continue;
    // A folder holds much that is no concern of ours.
    if (isInFolder(file) && !RECORDING_NAME.test(file.name)) continue;
    if (!isJson(file)) problems.push(message);
    else
      await readScenario(file).then(
        (scenario) => {
          scenarios.push(scenario);
          used.push(file);
        },
        (thrown) => problems.push(asFailure(thrown).message),
      );
  }
  const left = refused.flatMap(({ file, parts }) => [file, ...parts]);
  unread = hasRecording ? [] : left.filter((file) => !used.includes(file) && !isInFolder(file));
  if (!completed && opened.length + scenarios.length + problems.length === 0 && files.length > 0)
    problems.push(
      refused.find(({ file }) => !isJson(file))?.message ?? 'There is no recording in the folder. Open one that has.',
    );
  return { opened, completed, scenarios, problems };
}

/** The analysis from before a reload is not put on another recording unasked. */
function withWaitingIfMeant(old: Work): Work {
  const [{ waiting }, [meant], file] = [old, old.waiting?.expected ?? [], old.recording?.file];
  if (!waiting || !meant || !file || file.files.some((part) => isSameFile(meant, part))) return withWaiting(old);
  const run = (): void => {
    work.value = withWaiting({ ...work.peek(), waiting: { ...waiting, expected: undefined } });
  };
  notice.value = {
    text: `This is not the ${meant.name} that was open before, so it has a plan of its own.`,
    action: { name: 'Use the earlier settings', run },
  };
  return { ...old, waiting: null };
}

async function open(files: File[]): Promise<string[]> {
  const { opened: found, completed, scenarios, problems } = await read(files);
  const opened = withRoles(found, work.peek().recording?.file);
  const recordings = opened.filter((file) => file.recording).map(({ name }) => name);
  if (recordings.length > 1)
    problems.push(`One recording is open at a time: ${recordings.at(-1)}. Open ${recordings[0]} on its own to see it.`);
  // A recording's scenario comes last, so that it goes to the recording of the same drop.
  const before = completed ? withLateParts(work.peek(), completed) : work.peek();
  const simulated = scenarios.filter(({ data }) => !data).reduce(withScenario, before);
  const ofRecordings = scenarios.filter(({ data }) => data);
  const awaiting = ofRecordings.length > 0 ? { ...simulated, waiting: null } : simulated;
  const withData = opened.length > 0 ? withWaitingIfMeant(withFiles(awaiting, opened)) : awaiting;
  work.value = withExpectedCounted(ofRecordings.reduce(withScenario, withData));
  const inferred = opened.filter((table) => table.sources.length > 0).flatMap((table) => table.notes);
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

export const openExample = (seed = 1): Promise<void> => openFiles(exampleFiles(seed));
