// A class's reports as one table.

import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { download } from '../../app/download.ts';
import { complain } from '../../app/notice.ts';
import type { RunState } from '../../lab/run.ts';
import { usePageState } from '../../lab/useRun.ts';
import { Downloading } from '../workbench/Downloading.tsx';
import { droppedFiles } from '../workbench/folders.ts';
import { addReports, skipReport, table, waiting } from './classTable.ts';
import { asCsv } from './marking.ts';

const state = computed((): RunState => (waiting.value.length > 0 ? 'busy' : 'ready'));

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
          {table.value.rows.map((row) => (
            <tr key={row.id}>
              <th scope="row">
                <bdi>{row.student}</bdi>
                <small>
                  {[row.group && `Group ${row.group}`, `Hints: ${row.hints}`, row.saved, row.file]
                    .filter(Boolean)
                    .join('\n')}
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
  const { rows, refused, repeats } = table.value;
  const choose = (input: HTMLInputElement): void => {
    addReports([...(input.files ?? [])]);
    input.value = '';
  };
  const save = (): void => {
    const unread = refused.map(({ file, why }) => ({ file, result: 'Not read', numbers: why }));
    download('dipolab-reports.csv', asCsv([...rows, ...unread]), 'text/csv');
  };
  const count = rows.length + refused.length;
  return (
    <section class="panel marking" aria-label="Mark">
      <h2>Mark</h2>
      <label class="drop">
        <input type="file" multiple onChange={(event) => choose(event.currentTarget)} />
        <strong>Drop a class’s reports here, or a ZIP of them</strong>
        <span>They stay on this computer. Each result is computed again from the saved settings.</span>
      </label>
      <div class="buttons" role="status">
        {count > 0 && (
          <span>
            Read: {rows.length}. Not read: {refused.length}. {repeats > 0 && `Repeats, which share a row: ${repeats}.`}
          </span>
        )}
        {waiting.value.length > 0 ? (
          <>
            <span>Still to come: {waiting.value.length}.</span>
            <button type="button" onClick={skipReport}>
              Skip this one
            </button>
          </>
        ) : (
          count > 0 && (
            <>
              <button type="button" class="primary" onClick={save}>
                Save as CSV
              </button>
              <button type="button" onClick={() => table.erase()}>
                Clear
              </button>
            </>
          )
        )}
      </div>
      <Downloading />
      {refused.length > 0 && (
        <ul class="notes" aria-label="Reports that could not be read">
          {refused.map(({ id, file, why }) => (
            <li key={id}>
              <strong>{file}</strong>: {why}
            </li>
          ))}
        </ul>
      )}
      {rows.length > 0 && <Table />}
      <p class="hint">
        Names, predictions and explanations are the student’s word: a report is a file, and can be edited. Your own
        exercises show a six-letter code; a report whose code differs from the rest is of another version of the
        exercise.
      </p>
    </section>
  );
}
