import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useRun } from '../lab/useRun.ts';

export interface MetricFormat {
  id: string;
  unit?: string;
  digits?: number;
  definition?: string;
}

export function formatNumber(value: number, digits = 1, unit = ''): string {
  const text = value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
  return unit === '' || unit === '°' ? text + unit : `${text}\u00a0${unit}`;
}

export function Metric({ id, unit, digits, definition }: MetricFormat): JSX.Element {
  const run = useRun();
  const value = run.metrics.value[id] ?? run.readings.value[id];
  // A cancel leaves some numbers from the new settings, and some from the old.
  const fresh = useComputed(() => (run.state.value === 'cancelled' ? run.freshMetrics.value : null)).value;
  const isStale = fresh !== null && id in run.metrics.value && !(id in fresh);
  if (value === undefined) return <span class="metric">…</span>;
  return (
    <span
      class={isStale ? 'metric stale' : 'metric'}
      data-metric={id}
      data-value={value}
      title={definition || undefined}
    >
      {formatNumber(value, digits, unit)}
    </span>
  );
}
