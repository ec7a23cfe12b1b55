import type { JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import type { Triple } from '../../lab/run.ts';
import type { Analysis, Source } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { formatNumber } from '../../views/Metric.tsx';
import { methodNames } from './methods.ts';
import { describeMetric } from './metrics.ts';
import { Slices } from './Slices.tsx';

interface Props {
  analysis: Analysis;
  crosshair: Field<Triple>;
  time: Field<number>;
  sources: Field<Source[]> | null;
}

function ScoreTable({ analysis, scored }: { analysis: Analysis; scored: boolean }): JSX.Element {
  const run = useRun();
  const columns = (scored ? ['error_mm', 'spread_mm', 'correlation'] : ['peak_x_mm', 'peak_y_mm', 'peak_z_mm']).map(
    (id) => describeMetric(id),
  );
  const cell = (value: number | undefined, digits?: number, unit?: string): string =>
    value === undefined ? '…' : formatNumber(value, digits, unit);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: on a phone the table scrolls, which needs the focus
    <div class="panel scrolls" tabIndex={0}>
      <table class="scores">
        <thead>
          <tr>
            {['Method', ...columns.map(({ name }) => name), 'Time taken'].map((name) => (
              <th scope="col" key={name}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {methodNames(analysis).map((name, index) => {
            const prefix = index === 0 ? '' : `method_${index + 1}_`;
            return (
              <tr key={prefix}>
                <th scope="row">{name}</th>
                {columns.map(({ id, digits, unit }) => (
                  <td key={id} class="metric">
                    {cell(run.metrics.value[prefix + id], digits, unit)}
                  </td>
                ))}
                <td class="metric">{cell(run.readings.value[`${prefix}elapsed_ms`], 0, 'ms')}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

export function Comparison({ analysis, crosshair, time, sources }: Props): JSX.Element | null {
  if (analysis.compare_with.length === 0) return null;
  return (
    <>
      <div class="figures of-3">
        {analysis.compare_with.map((_, index) => (
          <Slices key={index} suffix={`-${index + 2}`} crosshair={crosshair} sources={sources} />
        ))}
        <FigureView id="waveforms" shape="full" onPick={([at]) => time.set(at)}>
          <Cursor label="Time" field={time} />
        </FigureView>
      </div>
      <ScoreTable analysis={analysis} scored={Boolean(sources)} />
    </>
  );
}
