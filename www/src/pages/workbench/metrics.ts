// The metrics of a scenario, as their table in Rust describes them.

import { METRICS } from '../../lab/tables.ts';
import type { MetricFormat } from '../../views/Metric.tsx';

export interface NamedMetric extends MetricFormat {
  name: string;
}

/** `methods` are the names of all that are compared. */
export function describeMetric(id: string, methods: string[] = []): NamedMetric {
  const [, number, key = id] = /^method_(\d)_(.*)$/.exec(id) ?? [];
  const { label = key, unit, digits, definition } = METRICS.find((metric) => metric.key === key) ?? {};
  return {
    id,
    name: number ? `${label}, ${methods[Number(number) - 1] ?? 'another method'}` : label,
    unit,
    digits,
    definition,
  };
}

/** The metrics that a run has, in the table's order. */
export function metricOptions(metrics: Record<string, unknown>, methods: string[]): { value: string; name: string }[] {
  const ids = ['', 'method_2_', 'method_3_', 'method_4_'].flatMap((prefix) => METRICS.map(({ key }) => prefix + key));
  return ids.filter((id) => id in metrics).map((value) => ({ value, name: describeMetric(value, methods).name }));
}

/** Words in place of the 100 mm that a source without a peak counts as. */
export const lostSource = (id: string, value: number | undefined): string | false =>
  id.endsWith('matched_error_mm') && value === 100 && 'a source is lost';
