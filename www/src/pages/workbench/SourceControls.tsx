import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { about } from '../../controls/about.ts';
import { Action, Group } from '../../controls/Control.tsx';
import { Choice, KindChoice, type Option, Optional } from '../../controls/choices.tsx';
import { type Field, items } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import type { Sampling, Series, Simulation, Source, Waveform } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { snap } from '../../views/placement.ts';
import { withWaveform } from './changes.ts';

const SERIES: Option<Series>[] = [
  { value: 'x', name: 'x, driven by y' },
  { value: 'y', name: 'y, driven by z' },
  { value: 'z', name: 'z, on its own' },
];

function burstIn(
  { start_ms, n_samples, sfreq_hz }: Sampling,
  frequency_hz: number,
): Extract<Waveform, { kind: 'burst' }> {
  const length = (1000 * n_samples) / sfreq_hz;
  const [center_ms, width_ms] = [Math.round(start_ms + 0.55 * length), Math.ceil(0.15 * length)];
  return { kind: 'burst', frequency_hz, phase_deg: 0, center_ms, width_ms };
}

function waveforms(sampling: Sampling, frequency_hz: number): Option<Waveform>[] {
  const [length, burst] = [(1000 * sampling.n_samples) / sampling.sfreq_hz, burstIn(sampling, frequency_hz)];
  const { center_ms, width_ms } = burst;
  return [
    { name: 'Burst', value: burst },
    { name: 'Induced rhythm', value: { kind: 'induced', frequency_hz, center_ms, width_ms, lag_deg: null } },
    { name: 'Sine', value: { kind: 'sine', frequency_hz, phase_deg: 0 } },
    { name: 'Pulse', value: { kind: 'pulse', center_ms, duration_ms: Math.ceil(0.2 * length) } },
    { name: 'Evoked response', value: { kind: 'evoked', center_ms, width_ms: Math.ceil(0.03 * length) } },
    { name: 'Autoregressive', value: { kind: 'autoregressive', series: 'x', coupling: 0.65 } },
    { name: 'Noise', value: { kind: 'noise' } },
  ];
}

function WaveformControls({ waveform, sampling }: { waveform: Field<Waveform>; sampling: Sampling }): JSX.Element {
  const [sine, burst, pulse] = [waveform.when('sine'), waveform.when('burst'), waveform.when('pulse')];
  const [evoked, induced] = [waveform.when('evoked'), waveform.when('induced')];
  const frequency = sine?.at('frequency_hz') ?? burst?.at('frequency_hz') ?? induced?.at('frequency_hz');
  const phase = sine?.at('phase_deg') ?? burst?.at('phase_deg');
  const center =
    burst?.at('center_ms') ?? pulse?.at('center_ms') ?? evoked?.at('center_ms') ?? induced?.at('center_ms');
  const width = burst?.at('width_ms') ?? evoked?.at('width_ms') ?? induced?.at('width_ms');
  const driven = waveform.when('autoregressive');
  return (
    <>
      <KindChoice label="Waveform" field={waveform} options={waveforms(sampling, frequency?.value ?? 10)} />
      {frequency && <Quantity {...about('waveform.frequency_hz')} field={frequency} />}
      {phase && <Quantity {...about('waveform.phase_deg')} field={phase} />}
      {center && <Quantity {...about('waveform.center_ms')} field={center} />}
      {width && <Quantity {...about('waveform.width_ms')} field={width} />}
      {induced && (
        <Optional label="Share its phase with others" field={induced.at('lag_deg')} start={0}>
          {(lag) => <Quantity {...about('waveform.lag_deg')} field={lag} />}
        </Optional>
      )}
      {driven && <Choice label="Series" field={driven.at('series')} options={SERIES} />}
      {driven && <Quantity {...about('waveform.coupling')} field={driven.at('coupling')} />}
      {pulse && <Quantity {...about('waveform.duration_ms')} field={pulse.at('duration_ms')} />}
    </>
  );
}

/**
 * At the crosshair if that is free, and otherwise across from it; tangential, as strong as the first, and a burst at a
 * frequency of its own that peaks at the mapped time.
 */
function newSource({ sources, sampling, head }: Simulation, [x, y, z]: Triple, time_ms: number | undefined): Source {
  const free = (place: Triple): boolean =>
    sources.every(({ position_mm: [a, b, c] }) => Math.hypot(a - place[0], b - place[1], c - place[2]) > 10);
  const places: Triple[] = [
    [x, y, z],
    [-x, y, z],
    [0, -40, head.kind === 'sphere' ? 45 : 80],
    [0, 45, head.kind === 'sphere' ? 40 : 85],
  ];
  const position_mm = places.find(free) ?? [x, y, z];
  const orientation: Triple = Math.abs(position_mm[1]) > Math.abs(position_mm[0]) ? [1, 0, 0] : [0, 1, 0];
  const burst = burstIn(sampling, Math.min(10 + 7 * sources.length, sampling.sfreq_hz / 4));
  return {
    position_mm,
    orientation,
    amplitude_nam: sources[0]?.amplitude_nam || 20,
    correlation: 0,
    patch_mm: null,
    waveform: { ...burst, center_ms: time_ms === undefined ? burst.center_ms : snap(time_ms, 0.1) },
  };
}

interface GroupProps {
  title: string;
  source: Field<Source>;
  sampling: Sampling;
  /** If changing that takes more than the source. */
  waveform?: Field<Waveform>;
  /** Whether it can take after the first source. */
  correlated?: boolean;
  open?: boolean;
  children?: ComponentChildren;
}

export function SourceGroup({
  title,
  source,
  sampling,
  waveform,
  correlated,
  open,
  children,
}: GroupProps): JSX.Element {
  return (
    <Group title={title} open={open}>
      <Quantities {...about('sources.position_mm')} field={source.at('position_mm')} />
      {source.value.patch_mm === null && (
        <Quantities {...about('sources.orientation')} field={source.at('orientation')} />
      )}
      <Quantity {...about('sources.amplitude_nam')} field={source.at('amplitude_nam')} />
      <WaveformControls waveform={waveform ?? source.at('waveform')} sampling={sampling} />
      {correlated && <Quantity {...about('sources.correlation')} field={source.at('correlation')} />}
      {children}
    </Group>
  );
}

export function SourceControls({ simulation }: { simulation: Field<Simulation> }): JSX.Element {
  const sources = simulation.at('sources');
  const [run, count] = [useRun(), sources.named('count')];
  const [added, setAdded] = useState(-1);
  const add = (): void => {
    setAdded(sources.value.length);
    const time_ms = sources.value.length > 0 ? run.readings.peek().time_ms : undefined;
    const source = newSource(simulation.value, run.positions.peek().crosshair ?? [40, 0, 40], time_ms);
    count.update((old) => [...old, source]);
  };
  return (
    <>
      {items(sources).map((source, index) => (
        <SourceGroup
          key={source.path}
          title={`Source ${index + 1}`}
          source={source}
          sampling={simulation.value.sampling}
          waveform={simulation
            .as(
              () => source.value.waveform,
              (changed, old) => withWaveform(old, index, changed),
            )
            .named(`sources[${index}].waveform`)}
          correlated={index > 0}
          open={index === added || undefined}
        >
          <Optional
            label="A patch of cortex"
            field={source.at('patch_mm')}
            start={0}
            unavailable={
              simulation.value.head.kind === 'sphere'
                ? 'It needs a real head.'
                : source.value.cells && 'Switch off the cells first.'
            }
          >
            {(radius) => <Quantity {...about('sources.patch_mm')} field={radius} />}
          </Optional>
          <Optional
            label="Many cells"
            field={source.at('cells').as(
              (cells) => cells ?? null,
              (cells) => cells ?? undefined,
            )}
            start={{ count: 100, scatter_deg: 60 }}
            unavailable={source.value.patch_mm !== null && 'A patch has directions of its own.'}
          >
            {(cells) => (
              <>
                <Quantity {...about('cells.count')} field={cells.at('count')} />
                <Quantity {...about('cells.scatter_deg')} field={cells.at('scatter_deg')} />
              </>
            )}
          </Optional>
          <Action
            path={count.path}
            name={`Remove source ${index + 1}`}
            onClick={() => count.update((old) => old.toSpliced(index, 1))}
          />
        </SourceGroup>
      ))}
      <div class="group-body">
        <Action path={count.path} name="Add a source" onClick={add} />
      </div>
    </>
  );
}
