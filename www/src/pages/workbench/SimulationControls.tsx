import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, type Option } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { ArrayName, Scenario } from '../../lab/types.ts';
import { SourceControls } from './SourceControls.tsx';

const ARRAYS: Option<ArrayName>[] = [
  { value: 'neuromag306', name: 'Neuromag 306' },
  { value: 'ctf151', name: 'CTF 151' },
  { value: 'ctf275', name: 'CTF 275' },
  { value: 'kriss152', name: 'KRISS 152' },
];

export function SimulationControls({ scenario }: { scenario: Field<Scenario> }): JSX.Element {
  const simulation = scenario.at('simulation');
  const [noise, sampling] = [simulation.at('sensor_noise'), simulation.at('sampling')];
  return (
    <>
      <Group title="Sensors and head" open>
        <Choice label="Array" field={simulation.at('sensors')} options={ARRAYS} />
        <Quantities label="Sphere’s centre" field={simulation.at('head').at('origin_mm')} unit="mm" />
      </Group>
      <SourceControls simulation={simulation} />
      <Group title="Noise and sampling">
        <Quantity label="Sensor noise" field={noise.at('field_ft')} unit="fT" range={[0, 200]} />
        {simulation.value.sensors === 'neuromag306' && (
          <Quantity label="Gradiometer noise" field={noise.at('gradient_ft_cm')} unit="fT/cm" range={[0, 50]} />
        )}
        <Quantity label="Sampling rate" field={sampling.at('sfreq_hz')} unit="Hz" step={50} />
        <Quantity label="Samples" field={sampling.at('n_samples')} whole step={100} />
        <Quantity label="Start" field={sampling.at('start_ms')} unit="ms" step={50} />
        <Quantity label="Seed" field={scenario.at('seed')} whole />
      </Group>
    </>
  );
}
