// The recording of a live figure: files from the site's `data` folder, or the simulated example.

import { lab, type OpenFile } from '../../lab/client.ts';
import { exampleFiles } from '../workbench/openFiles.ts';
import type { Setup } from './setup.ts';

const MOST_BYTES = 2 ** 30;
/** No name can climb out of the folder, or hold what a server might decode into one that does. */
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ .,()+-]*$/u;

export interface Opened {
  /** As they came. */
  files: File[];
  recording: OpenFile;
  companions: OpenFile[];
  /** How often each occurs, in a continuous recording. */
  events?: Record<string, number>;
}

export function checkedPath(path: string): string {
  const [folder, ...names] = path.split('/');
  if (folder === 'data' && names.length > 0 && names.every((name) => NAME.test(name))) return path;
  throw new Error(
    `An exercise can only use files in the site’s data folder, and “${path}” is not one. Write it as data/FOLDER/NAME, with letters, digits, spaces and . , _ + - ( ).`,
  );
}

async function fetched(path: string): Promise<File> {
  const names = checkedPath(path).split('/');
  const address = new URL(names.map(encodeURIComponent).join('/'), location.href);
  const response = await fetch(address, { mode: 'same-origin', redirect: 'error' }).catch(() => undefined);
  // Some hosts answer for any missing file with their front page.
  if (!response?.ok || response.headers.get('content-type')?.startsWith('text/html'))
    throw new Error(
      `${path} could not be downloaded. Check the connection, or ask your lecturer to put it beside the site.`,
    );
  if (Number(response.headers.get('content-length')) > MOST_BYTES) {
    void response.body?.cancel();
    throw new Error(`${path} is over 1 GiB, too large for an exercise. Ask your lecturer for a shorter recording.`);
  }
  return new File([await response.blob()], names.slice(1).join('/'));
}

async function open(coming: Promise<File[]>): Promise<Opened> {
  const files = await coming;
  const { opened, refused } = await lab.openFiles(files);
  const [recording] = opened.filter((file) => file.recording).sort((a, b) => a.room_likeness - b.room_likeness);
  if (refused[0] || !recording)
    throw new Error(refused[0]?.message ?? 'None of the exercise’s files is a recording. Ask for a new link.');
  const others = opened.filter((file) => file !== recording);
  const companions = others.map((file) => (file.recording ? { ...file, kind: 'empty room' } : file));
  const keys = [recording, ...companions].map(({ key }) => key);
  const counted =
    recording.recording?.content === 'continuous' ? await lab.ask({ events: { files: keys } }) : undefined;
  return { files, recording, companions, events: counted?.readings };
}

const known = new Map<string, Promise<Opened>>();

/** Null for a simulation. Each is fetched once, unless that fails. */
export async function recordingOf({ scenario, files }: Pick<Setup, 'scenario' | 'files'>): Promise<Opened | null> {
  if (!scenario.data) return null;
  const key = files.join('\n') || `example ${scenario.seed}`;
  const opening =
    known.get(key) ?? open(files.length > 0 ? Promise.all(files.map(fetched)) : exampleFiles(scenario.seed));
  known.set(key, opening);
  return opening.catch((thrown) => {
    known.delete(key);
    throw thrown;
  });
}

export const keysOf = (opened: Opened | null): string[] | null =>
  opened && [opened.recording, ...opened.companions].map(({ key }) => key);
