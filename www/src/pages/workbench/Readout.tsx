// The numbers of a run: the few that matter, and the rest.

import type { JSX } from 'preact';
import type { Method } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { Metric } from '../../views/Metric.tsx';
import { abilitiesOf } from './methods.ts';
import { describeMetric, lostSource } from './metrics.ts';

type Tile = [name: string, value: JSX.Element];

const FURTHER = ['spread_mm', 'amplitude_ratio', 'signal_dimension', 'scanned_percent', 'rank'];

/** The headline first. With several sources, one peak between two must not pass for both, so it is the arena's measure. */
const errorsFor = (sources = 0): [string, string] =>
  sources > 1 ? ['matched_error_mm', 'error_mm'] : ['error_mm', 'matched_error_mm'];

/** Where a score is taken, which need not be where the figures look. */
const MEASURED: Record<string, string> = { error_mm: 'of the map', correlation: 'at the true place' };

function metricTile(id: string, value: number | undefined): Tile {
  const [{ name, ...format }, remark] = [describeMetric(id), lostSource(id, value) || MEASURED[id]];
  return [
    name,
    <>
      <Metric {...format} /> {remark && <span class="address">{remark}</span>}
    </>,
  ];
}

function Tiles({ tiles }: { tiles: Tile[] }): JSX.Element {
  return (
    <dl class="readout">
      {tiles.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Readout({ sources }: { sources: number | undefined }): JSX.Element {
  const run = useRun();
  const [metrics, addresses] = [run.metrics.value, run.addresses.value];
  const place = (name: string, digits: number): JSX.Element => (
    <>
      <Metric id={`${name}_x_mm`} digits={digits} />, <Metric id={`${name}_y_mm`} digits={digits} />,{' '}
      <Metric id={`${name}_z_mm`} digits={digits} />{' '}
      {addresses[name] && (
        <span class="address" data-address={name}>
          {addresses[name]}
        </span>
      )}
    </>
  );
  const tiles: Tile[] = [['Peak (mm)', place('peak', 0)]];
  if ('fit_x_mm' in metrics) tiles.push(['Fitted dipole (mm)', place('fit', 1)]);
  const first = ['fit_amplitude_nam', 'fit_gof_percent', errorsFor(sources)[0], 'correlation'];
  return <Tiles tiles={[...tiles, ...first.filter((id) => id in metrics).map((id) => metricTile(id, metrics[id]))]} />;
}

export function FurtherReadout({ method, sources }: { method: Method; sources: number | undefined }): JSX.Element {
  const metrics = useRun().metrics.value;
  // One point of a distributed estimate holds a sliver of the source, which is no loss.
  const tile = (id: string): Tile => {
    if (id !== 'amplitude_ratio' || !abilitiesOf(method).distributed) return metricTile(id, metrics[id]);
    const digits = Math.min(Math.max(1 - Math.floor(Math.log10(metrics[id] ?? 0)), 2), 7);
    const definition = 'This method spreads a source over many points. This is the share that the true one holds.';
    return ['Share at the true point', <Metric key={id} id={id} digits={digits} definition={definition} />];
  };
  return <Tiles tiles={[errorsFor(sources)[1], ...FURTHER].filter((id) => id in metrics).map(tile)} />;
}
