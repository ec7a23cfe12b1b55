import type { JSX } from 'preact';
import { Glossed } from '../../app/Term.tsx';
import { Metric } from '../../views/Metric.tsx';
import { describeMetric } from '../workbench/metrics.ts';

export function Numbers({ ids }: { ids: string[] }): JSX.Element | null {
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
            <dd>
              <Metric {...format} />
            </dd>
          </div>
        ))}
    </dl>
  );
}
