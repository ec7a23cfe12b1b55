import type { JSX } from 'preact';
import { Glossed } from '../../app/Term.tsx';
import { useRun } from '../../lab/useRun.ts';
import { Metric } from '../../views/Metric.tsx';
import { describeMetric, lostSource } from '../workbench/metrics.ts';

export function Numbers({ ids }: { ids: string[] }): JSX.Element | null {
  const { numbers } = useRun();
  if (ids.length === 0) return null;
  return (
    <dl class="readout">
      {ids
        .map((id) => describeMetric(id))
        .map(({ name, ...format }) => (
          <div key={format.id}>
            <dt>
              <Glossed text={name} />
            </dt>
            <dd>{lostSource(format.id, numbers[format.id]) || <Metric {...format} />}</dd>
          </div>
        ))}
    </dl>
  );
}
