import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Scenario } from '../../lab/types.ts';
import { NoiseControls } from './NoiseControls.tsx';
import { SourceControls } from './SourceControls.tsx';
import { ARRAYS } from './sensors.ts';

export function SimulationControls({ scenario }: { scenario: Field<Scenario> }): JSX.Element {
  const simulation = scenario.at('simulation');
  const sampling = simulation.at('sampling');
  return (
    <>
      <Group title="Sensors and head" open>
        <Choice label="Array" field={simulation.at('sensors')} options={ARRAYS} />
        <Quantities label="Sphere’s centre" field={simulation.at('head').at('origin_mm')} unit="mm" />
      </Group>
      <SourceControls simulation={simulation} />
      <Group title="Noise and sampling">
        <NoiseControls simulation={simulation} />
        <Quantity label="Sampling rate" field={sampling.at('sfreq_hz')} unit="Hz" step={50} />
        <Quantity label="Samples" field={sampling.at('n_samples')} whole step={100} />
        <Quantity label="Start" field={sampling.at('start_ms')} unit="ms" step={50} />
        <Quantity label="Seed" field={scenario.at('seed')} whole />
      </Group>
    </>
  );
}
