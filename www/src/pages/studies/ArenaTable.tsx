import type { JSX } from 'preact';
import type { Run } from '../../lab/run.ts';
import { CHALLENGES, CONTESTANTS } from '../../lab/tables.ts';
import { useRun } from '../../lab/useRun.ts';
import { openInWorkbench } from '../workbench/link.ts';

/** A method this near to the best is among the best. */
const TIED_MM = 3;
const MISSED_MM = 20;
/** Where the colour of a cell steps. */
const GRADES_MM = [10, MISSED_MM, 40];
const MOST_NAMED = 5;

interface Column {
  key: string;
  name: string;
  about: string;
  /** For each method; empty until these settings have a run of it. */
  misses: number[];
  best: number;
}

function columnsOf(run: Run): Column[] {
  return CHALLENGES.map(([key, name, about]) => {
    const isFresh = run.figure(`runs-${key}`).value?.turn === run.turn.value;
    const misses = isFresh ? CONTESTANTS.map(([method]) => run.metrics.value[`${key}_${method}_mm`] ?? 0) : [];
    return { key, name, about, misses, best: Math.min(...misses) };
  });
}

function Cell({ column, row }: { column: Column; row: number }): JSX.Element {
  const run = useRun();
  const [method, label] = CONTESTANTS[row] ?? [];
  const cell = `${column.key}_${method}`;
  const [miss, scenario] = [column.misses[row], run.scenarios.value[cell]];
  if (miss === undefined || !scenario) {
    const first = run.freshMetrics.value[`${cell}_mm`];
    return first === undefined ? <td class="waiting">…</td> : <td class="waiting first">{first.toFixed(0)}</td>;
  }
  const missed = run.readings.value[`${cell}_missed`] ?? 0;
  const runs = run.readings.value[`${column.key}_runs`];
  const words = `${miss.toFixed(0)} mm: ${label}, ${column.name.toLowerCase()}. It missed in ${missed} of ${runs} runs. Open in the workbench.`;
  return (
    <td>
      <button
        type="button"
        class={`grade-${GRADES_MM.filter((grade) => miss > grade).length}${miss <= column.best + TIED_MM ? ' best' : ''}`}
        title={words}
        aria-label={words}
        onClick={() => openInWorkbench({ scenario, arena_mm: miss })}
      >
        <span data-metric={`${cell}_mm`} data-value={miss}>
          {miss.toFixed(0)}
        </span>
        <small>{missed > 5 ? `${missed}•` : '•'.repeat(missed)}</small>
      </button>
    </td>
  );
}

export function ArenaTable(): JSX.Element {
  const columns = columnsOf(useRun());
  return (
    <div class="panel arena">
      <table>
        <thead>
          <tr>
            <th scope="col">Method</th>
            {columns.map(({ key, name, about }) => (
              <th scope="col" key={key} title={about}>
                <span>{name}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {CONTESTANTS.map(([key, label], row) => (
            <tr key={key}>
              <th scope="row">{label}</th>
              {columns.map((column) => (
                <Cell key={column.key} column={column} row={row} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function verdict({ misses, best }: Column): string {
  if (misses.length === 0) return '…';
  const named = (keep: (miss: number) => boolean): string[] =>
    CONTESTANTS.filter((_, row) => keep(misses[row] ?? 0)).map(([, name]) => name);
  const [tied, failed] = [named((miss) => miss <= best + TIED_MM), named((miss) => miss > MISSED_MM)];
  const from = `from ${best.toFixed(0)} mm`;
  if (best > MISSED_MM) return `No method is reliable. The least bad, ${from}: ${tied.join('; ')}.`;
  if (tied.length <= MOST_NAMED) return `Best, ${from}: ${tied.join('; ')}.`;
  return `${tied.length} methods do about as well, ${from}.${failed.length > 0 ? ` Avoid: ${failed.join('; ')}.` : ''}`;
}

export function Verdicts(): JSX.Element {
  return (
    <dl class="panel verdicts">
      {columnsOf(useRun()).map((column) => (
        <div key={column.key}>
          <dt>
            {column.name} <small>{column.about}</small>
          </dt>
          <dd>{verdict(column)}</dd>
        </div>
      ))}
    </dl>
  );
}
