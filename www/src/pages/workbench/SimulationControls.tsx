import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Group } from '../../controls/Control.tsx';
import { Choice, type Option, Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { ARRAYS } from '../../lab/tables.ts';
import { type ArrayName, defaultOpm, type Scenario } from '../../lab/types.ts';
import { withElectrodes, withHead, withSensors } from './changes.ts';
import { HeadControls } from './HeadControls.tsx';
import { NoiseControls } from './NoiseControls.tsx';
import { SourceControls } from './SourceControls.tsx';
import { isCap } from './sensors.ts';

const CAPS: Option<ArrayName | undefined>[] = [
  { value: undefined, name: 'None' },
  ...ARRAYS.filter(({ value }) => isCap(value)),
];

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
  const electrodes = scenario
    .as(
      (old) => old.simulation.electrodes,
      (chosen, old) => withElectrodes(old, chosen),
    )
    .named('simulation.electrodes');
  const [sampling, opm] = [simulation.at('sampling'), simulation.at('opm').or(defaultOpm)];
  return (
    <>
      <Group title="Sensors and head" open>
        <Choice label="Array" field={sensors} options={ARRAYS} />
        {sensors.value === 'opm' && (
          <div class="nested">
            <Quantity {...about('opm.count')} field={opm.at('count')} />
            <Quantity {...about('opm.distance_mm')} field={opm.at('distance_mm')} />
            <Toggle label="Three axes" field={opm.at('three_axes')} hint="Their noise is under Noise and sampling." />
          </div>
        )}
        {!isCap(sensors.value) && <Choice label="EEG with it" field={electrodes} options={CAPS} />}
        <HeadControls label="Head" head={head} isMeg={!isCap(sensors.value) && !electrodes.value} center={[0, 0, 0]} />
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
