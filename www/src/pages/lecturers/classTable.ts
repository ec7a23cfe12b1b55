// A class's table, and the files that have yet to be read into it. It outlasts a reload, but not the tab.

import { type Signal, signal } from '@preact/signals';
import { fingerprint } from '../../app/fingerprint.ts';
import { shapedLike } from '../../app/shape.ts';
import { Kept } from '../../app/storage.ts';
import { asFailure } from '../../lab/failure.ts';
import { contentOf } from '../exercises/reportFile.ts';
import { entriesOf, type Handed, isArchive } from './archive.ts';
import { marked, type Row } from './marking.ts';

/** Rows have the `id` of their content, since students' files often share a name, and copies differ in theirs. */
interface Table {
  rows: (Row & { id: string })[];
  refused: { id: string; file: string; why: string }[];
  repeats: number;
}

const EMPTY: Table = { rows: [], refused: [], repeats: 0 };
/** How much of a file that is no report tells it from another. */
const TOLD_BY_BYTES = 2 ** 16;

export const table: Kept<Table> = new Kept('marks', (stored) => shapedLike(EMPTY, stored), 'sessionStorage');
/** The first is being read. */
export const waiting: Signal<Handed[]> = signal([]);
let reading = new AbortController();

async function addRow({ name, file }: Handed): Promise<void> {
  const content = await contentOf(file());
  const id = `${content.student} ${content.saved} ${fingerprint(content)}`;
  const row = { ...(await marked(content, reading.signal)), id };
  table.update((old) => {
    const others = old.rows.filter((other) => other.id !== id);
    const earlier = old.rows.find((other) => other.id === id)?.file.split('\n') ?? [];
    // Two students may have sent one report, so the row names every file that it came in.
    const rows = [...others, { ...row, file: [...new Set([...earlier, name])].join('\n') }].sort(
      (a, b) =>
        a.exercise.localeCompare(b.exercise) || a.student.localeCompare(b.student) || a.saved.localeCompare(b.saved),
    );
    return { ...old, rows, repeats: old.repeats + old.rows.length - others.length };
  });
}

async function refuse({ name, file }: Handed, why: string): Promise<void> {
  const start = async (whole: File): Promise<unknown> => [whole.size, await whole.slice(0, TOLD_BY_BYTES).text()];
  const id = `${name} ${fingerprint(await Promise.resolve().then(file).then(start).catch(String))}`;
  table.update((old) => ({
    ...old,
    refused: [...old.refused.filter((other) => other.id !== id), { id, file: name, why }],
  }));
}

async function readWaiting(): Promise<void> {
  for (let [next] = waiting.peek(); next; [next] = waiting.peek()) {
    reading = new AbortController();
    let inside: Handed[] = [];
    try {
      if (isArchive(next)) inside = await entriesOf(next);
      else await addRow(next);
    } catch (thrown) {
      await refuse(next, asFailure(thrown).message);
    }
    waiting.value = [...inside, ...waiting.peek().slice(1)];
  }
}

export function addReports(files: File[]): void {
  const isIdle = waiting.peek().length === 0;
  waiting.value = [...waiting.peek(), ...files.map((file) => ({ name: file.name, file: () => file, depth: 0 }))];
  if (isIdle) void readWaiting();
}

export const skipReport = (): void => reading.abort();
