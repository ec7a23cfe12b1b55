import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Group } from '../../controls/Control.tsx';
import { Choice } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import type { Scenario } from '../../lab/types.ts';
import { withHead, withSensors } from './changes.ts';
import { HeadControls } from './HeadControls.tsx';
import { NoiseControls } from './NoiseControls.tsx';
import { SourceControls } from './SourceControls.tsx';
import { ARRAYS, isCap } from './sensors.ts';

export function SimulationControls({ scenario }: { scenario: Field<Scenario> }): JSX.Element {
  const simulation = scenario.at('simulation');
  const head = scenario
    .as(
      (old) => old.simulation.head,
      (chosen, old) => withHead(old, chosen),
    )
    .named('simulation.head');
  const sensors = scenario
    .as(
      (old) => old.simulation.sensors,
      (chosen, old) => withSensors(old, chosen),
    )
    .named('simulation.sensors');
  const sampling = simulation.at('sampling');
  return (
    <>
      <Group title="Sensors and head" open>
        <Choice label="Array" field={sensors} options={ARRAYS} />
        <HeadControls label="Head" head={head} isMeg={!isCap(sensors.value)} center={[0, 0, 0]} />
      </Group>
      <SourceControls simulation={simulation} />
      <Group title="Noise and sampling">
        <NoiseControls simulation={simulation} />
        <Quantity {...about('sampling.sfreq_hz')} field={sampling.at('sfreq_hz')} />
        <Quantity {...about('sampling.n_samples')} field={sampling.at('n_samples')} />
        <Quantity {...about('sampling.start_ms')} field={sampling.at('start_ms')} />
        <Quantity {...about('trials')} field={simulation.at('trials')} />
        <Quantity {...about('seed')} field={scenario.at('seed')} />
      </Group>
    </>
  );
}
