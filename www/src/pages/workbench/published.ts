// Recordings that a link can bring by itself: files in the site's `data` folder, and the simulated example.

import { type Signal, signal } from '@preact/signals';
import { lab, type OpenFile } from '../../lab/client.ts';
import type { Scenario } from '../../lab/types.ts';

export const EXAMPLE = 'simulated-example';
const MOST_BYTES = 2 ** 30;
/** No name can climb out of the folder, or hold what a server might decode into one that does. */
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ .,()+-]*$/u;

/** Where a file came from, if not from the person. */
export const origins = new WeakMap<File, { path?: string; seed?: number }>();

/** The one under way. Its `size` is 0 where the host does not give it. */
export const downloading: Signal<{ path: string; received: number; size: number } | null> = signal(null);

export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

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

/** The folder that holds all of them. One with a dot in its name, such as CTF's .ds, is part of the recording. */
export function folderOf([first = 'data/', ...others]: string[]): string {
  const folders = first.split('/').slice(0, -1);
  const end = folders.findIndex(
    (name, at) => name.includes('.') || others.some((path) => path.split('/')[at] !== name),
  );
  return folders.slice(0, end < 0 ? undefined : end).join('/');
}

async function bodyOf(path: string, { body, headers }: Response): Promise<BlobPart[]> {
  // The length of a compressed answer is not that of the file.
  const size = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  const [reader, parts] = [body?.getReader(), [] as BlobPart[]];
  for (let received = 0; Math.max(received, size) <= MOST_BYTES; ) {
    downloading.value = { path, received, size };
    const part = await reader?.read().catch(() => undefined);
    if (!part || (part.done && received < size))
      throw new Error(
        `The download of ${path} broke off after ${megabytes(received)}. Check the connection, and try again.`,
      );
    if (part.done) return parts;
    parts.push(part.value);
    received += part.value.length;
  }
  void reader?.cancel();
  throw new Error(`${path} is over 1 GiB, too large for an exercise. Ask your lecturer for a shorter recording.`);
}

async function fetched(path: string, name: string): Promise<File> {
  const names = checkedPath(path).split('/');
  const address = new URL(names.map(encodeURIComponent).join('/'), location.href);
  const response = await fetch(address, { mode: 'same-origin', redirect: 'error' }).catch(() => undefined);
  // Some hosts answer for any missing file with their front page.
  if (!response?.ok || response.headers.get('content-type')?.startsWith('text/html'))
    throw new Error(
      `${path} could not be downloaded. Check the connection, or ask your lecturer to put it beside the site.`,
    );
  const file = new File(await bodyOf(path, response), name);
  origins.set(file, { path });
  return file;
}

async function hostedFiles(paths: string[]): Promise<File[]> {
  const files = [];
  try {
    for (const path of paths) files.push(await fetched(path, path.slice(folderOf(paths).length + 1)));
  } finally {
    downloading.value = null;
  }
  return files;
}

/** A simulated recording, which then goes the way of any file. */
export async function exampleFiles(seed: number): Promise<File[]> {
  const made = await lab.ask({ example: { seed } });
  const files = made.files.map(({ bytes, ending }) => new File([bytes], EXAMPLE + ending));
  for (const file of files) origins.set(file, { seed });
  return files;
}

async function open(files: File[]): Promise<Opened> {
  const { opened, refused } = await lab.openFiles(files);
  const [recording] = opened.filter((file) => file.recording).sort((a, b) => a.room_likeness - b.room_likeness);
  if (refused[0]) throw new Error(`${refused[0].message} Ask your lecturer to put it on the site again.`);
  if (!recording) throw new Error('None of the exercise’s files is a recording. Ask for a new link.');
  const others = opened.filter((file) => file !== recording);
  const companions = others.map((file) => (file.recording ? { ...file, kind: 'empty room' } : file));
  const keys = [recording, ...companions].map(({ key }) => key);
  const counted =
    recording.recording?.content === 'continuous' ? await lab.ask({ events: { files: keys } }) : undefined;
  return { files, recording, companions, events: counted?.readings };
}

const known = new Map<string, Promise<Opened>>();

/** Null for a simulation. Without `files`, it is the example of the scenario's seed. Each is fetched once, unless that fails. */
export async function recordingOf({
  scenario,
  files,
}: {
  scenario: Scenario;
  files: string[];
}): Promise<Opened | null> {
  if (!scenario.data) return null;
  const key = files.join('\n') || `example ${scenario.seed}`;
  const opening = known.get(key) ?? (files.length > 0 ? hostedFiles(files) : exampleFiles(scenario.seed)).then(open);
  known.set(key, opening);
  return opening.catch((thrown) => {
    known.delete(key);
    throw thrown;
  });
}

export const keysOf = (opened: Opened | null): string[] | null =>
  opened && [opened.recording, ...opened.companions].map(({ key }) => key);
