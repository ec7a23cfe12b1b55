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
  if (value === undefined) return <span class="metric">…</span>;
  return (
    <span class="metric" data-metric={id} data-value={value} title={definition || undefined}>
      {formatNumber(value, digits, unit)}
    </span>
  );
}
