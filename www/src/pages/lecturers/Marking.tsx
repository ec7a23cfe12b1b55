// A class's reports as one table.

import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { download } from '../../app/download.ts';
import { complain } from '../../app/notice.ts';
import { asFailure } from '../../lab/failure.ts';
import type { RunState } from '../../lab/run.ts';
import { usePageState } from '../../lab/useRun.ts';
import { droppedFiles } from '../workbench/folders.ts';
import { asCsv, marked, type Row } from './marking.ts';

const rows = signal<Row[]>([]);
const repeats = signal(0);
const refused = signal<{ file: string; why: string }[]>([]);
/** The first is being read. */
const waiting = signal<File[]>([]);
const state = computed((): RunState => (waiting.value.length > 0 ? 'busy' : 'ready'));
let reading = new AbortController();

async function readWaiting(): Promise<void> {
  for (let [file] = waiting.peek(); file; [file] = waiting.peek()) {
    reading = new AbortController();
    const name = file.name;
    try {
      const row = await marked(file, reading.signal);
      // The same report, dropped twice.
      const others = rows.peek().filter((old) => JSON.stringify({ ...old, file: name }) !== JSON.stringify(row));
      repeats.value += rows.peek().length - others.length;
      rows.value = [...others, row].sort(
        (a, b) => a.exercise.localeCompare(b.exercise) || a.student.localeCompare(b.student),
      );
    } catch (thrown) {
      refused.value = [
        ...refused.peek().filter((old) => old.file !== name),
        { file: name, why: asFailure(thrown).message },
      ];
    }
    waiting.value = waiting.peek().slice(1);
  }
}

function addReports(files: File[]): void {
  const isIdle = waiting.peek().length === 0;
  waiting.value = [...waiting.peek(), ...files];
  if (isIdle) void readWaiting();
}

export function onDrop(event: DragEvent): void {
  event.preventDefault();
  if (event.dataTransfer) droppedFiles(event.dataTransfer).then(addReports, complain);
}

function Table(): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table scrolls, which needs the focus
    <div class="scrolls" tabIndex={0}>
      <table class="marks">
        <thead>
          <tr>
            {['Student', 'Exercise', 'Goal, computed again', 'Changed', 'Prediction', 'Explanation'].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.value.map((row, index) => (
            <tr key={index}>
              <th scope="row" title={row.file}>
                <bdi>{row.student}</bdi>
                <small>
                  {[row.group && `Group ${row.group}`, `Hints: ${row.hints}`, row.saved].filter(Boolean).join('\n')}
                </small>
              </th>
              <td>{row.exercise}</td>
              <td>
                <strong class={row.result === 'Met' ? 'met' : undefined}>{row.result}</strong>
                <small>{row.numbers}</small>
              </td>
              <td>{row.changes || 'Nothing'}</td>
              <td>
                {row.prediction}
                <small class={row.mark === 'right' ? 'met' : undefined}>{row.mark}</small>
              </td>
              <td>{row.explanation}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Marking(): JSX.Element {
  usePageState(state);
  const choose = (input: HTMLInputElement): void => {
    addReports([...(input.files ?? [])]);
    input.value = '';
  };
  const save = (): void => {
    const unread = refused.value.map(({ file, why }) => ({ file, result: 'Not read', numbers: why }));
    download('dipolab-reports.csv', asCsv([...rows.value, ...unread]), 'text/csv');
  };
  const clear = (): void => {
    [rows.value, refused.value, repeats.value] = [[], [], 0];
  };
  const count = rows.value.length + refused.value.length;
  return (
    <section class="panel marking" aria-label="Mark">
      <h2>Mark</h2>
      <label class="drop">
        <input type="file" multiple onChange={(event) => choose(event.currentTarget)} />
        <strong>Drop a class’s reports here, or choose them</strong>
        <span>They stay on this computer. Each result is computed again from the saved settings.</span>
      </label>
      <div class="buttons" role="status">
        {count > 0 && (
          <span>
            Read: {rows.value.length}. Not read: {refused.value.length}.{' '}
            {repeats.value > 0 && `Repeats, left out: ${repeats.value}.`}
          </span>
        )}
        {waiting.value.length > 0 ? (
          <>
            <span>Still to come: {waiting.value.length}.</span>
            <button type="button" onClick={() => reading.abort()}>
              Skip this one
            </button>
          </>
        ) : (
          count > 0 && (
            <>
              <button type="button" class="primary" onClick={save}>
                Save as CSV
              </button>
              <button type="button" onClick={clear}>
                Clear
              </button>
            </>
          )
        )}
      </div>
      {refused.value.length > 0 && (
        <ul class="notes" aria-label="Reports that could not be read">
          {refused.value.map(({ file, why }) => (
            <li key={file}>
              <strong>{file}</strong>: {why}
            </li>
          ))}
        </ul>
      )}
      {rows.value.length > 0 && <Table />}
      <p class="hint">
        Names, predictions and explanations are the student’s word: a report is a file, and can be edited. Your own
        exercises show a six-letter code; a report whose code differs from the rest is of another version of the
        exercise.
      </p>
    </section>
  );
}
