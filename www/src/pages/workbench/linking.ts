// The work as the content of a link, and back. Storage holds the same.

import { completeScenario, completeView, parseScenario } from '../../../wasm/dipolab.js';
import { fingerprint } from '../../app/fingerprint.ts';
import type { Content } from '../../app/links.ts';
import { shapedLike } from '../../app/shape.ts';
import { Kept } from '../../app/storage.ts';
import type { OpenFile } from '../../lab/client.ts';
import type { Scenario } from '../../lab/types.ts';
import type { WorkLink } from './link.ts';
import { checkedPath, origins } from './published.ts';
import { isOptional, NOTHING_SAID, type UserRequest } from './request.ts';
import {
  type FileMark,
  freshView,
  missingFiles,
  openFilesOf,
  scenarioToSave,
  type Work,
  withoutRecording,
  withScenario,
  withWaiting,
} from './state.ts';

const MOST_REMEMBERED = 30;
/** A longer scenario is judged before it gets its controls, which could be too many to draw. */
const LONGEST_UNJUDGED = 50_000;

/** The oldest first. */
const marks = new Kept('files', (stored) =>
  shapedLike<unknown[]>([], stored).map((entry) => {
    const { tag, files } = shapedLike({ tag: '', files: [] }, entry);
    return { tag, files: files.map((file): FileMark => shapedLike({ name: '', size: 0 }, file)) };
  }),
);
const marksOf = (tag: string): FileMark[] | undefined => marks.peek().find((entry) => entry.tag === tag)?.files;
/** By tag, the files that this tab can still read. */
const openedHere = new Map<string, { file: OpenFile; companions: OpenFile[] }>();

function tagOf(files: FileMark[]): string {
  const plain = files.map(({ name, size }) => ({ name, size }));
  const tag = fingerprint(plain);
  if (!marksOf(tag)) marks.update((old) => [...old, { tag, files: plain }].slice(-MOST_REMEMBERED));
  return tag;
}

/** As an exercise would name them, if the site has them all. */
function publishedFiles(files: File[]): string[] | undefined {
  const known = files.flatMap((file) => origins.get(file) ?? []);
  const paths = known.flatMap(({ path }) => path ?? []);
  return known.length === files.length && [0, files.length].includes(paths.length) ? paths : undefined;
}

export function contentOf(current: Work): WorkLink {
  const { scenario, view, recording, companions, waiting } = current;
  if (waiting) {
    const { expected, ...rest } = waiting;
    return { view, ...rest, recording: expected && tagOf(expected), simulation: scenario };
  }
  if (!recording) return { scenario, view };
  const open = openFilesOf(current);
  const tag = tagOf([...open, ...missingFiles(current)]);
  openedHere.set(tag, { file: recording.file, companions });
  const source = { files: publishedFiles(open), recording: tag };
  return { scenario: scenarioToSave(current), view, ...source, request: recording.request, simulation: scenario };
}

/** Work in progress may have a wrong number in it, which its control then points out. */
function scenarioOf(given: unknown): Scenario {
  const text = JSON.stringify(given ?? null);
  return text.length > LONGEST_UNJUDGED ? parseScenario(text) : completeScenario(given ?? null);
}

/** The lab checks what it says. */
function requestOf(given: unknown): UserRequest {
  const { without, ...said } = shapedLike(NOTHING_SAID, given);
  const { otherTimes } = Object(given);
  return { ...said, without: without.filter(isOptional), otherTimes: otherTimes && requestOf(otherTimes) };
}

/** Needs the wasm module. Throws for content that is not whole. */
export function withContent(old: Work, content: Content): Work {
  const scenario = scenarioOf(content.scenario);
  const view = content.view ? completeView(content.view) : freshView(old);
  if (!scenario.data) return { ...withScenario(old, scenario), view };
  const tag = String(content.recording);
  const waiting = {
    scenario,
    view,
    request: content.request ? requestOf(content.request) : undefined,
    files: Array.isArray(content.files) ? content.files.slice(0, 20).map(String).map(checkedPath) : undefined,
    expected: marksOf(tag),
  };
  const simulation = content.simulation ? scenarioOf(content.simulation) : old.scenario;
  const closed = { ...withoutRecording(old), scenario: simulation, companions: [], waiting };
  const open = openedHere.get(tag);
  return open ? withOpened(closed, open.file, open.companions) : closed;
}

/** With the files that it was waiting for. */
export function withOpened(old: Work, file: OpenFile, companions: OpenFile[]): Work {
  const [summary, selection] = [file.recording, old.waiting?.scenario.data];
  if (!summary || !selection) return old;
  const recording = { file, summary, selection, analysis: old.scenario.analysis };
  return withWaiting({ ...old, recording, companions, setAside: [] });
}
