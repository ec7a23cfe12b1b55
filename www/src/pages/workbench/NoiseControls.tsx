import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Optional, Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import {
  type ArrayName,
  defaultBrainNoise,
  defaultInterference,
  type Interference,
  type SensorNoise,
  type Simulation,
} from '../../lab/types.ts';
import { isCap } from './sensors.ts';

export function SensorNoiseControls({
  noise,
  sensors,
}: {
  noise: Field<SensorNoise>;
  sensors: ArrayName;
}): JSX.Element {
  if (isCap(sensors)) return <Quantity {...about('sensor_noise.potential_uv')} field={noise.at('potential_uv')} />;
  return (
    <>
      <Quantity {...about('sensor_noise.field_ft')} field={noise.at('field_ft')} />
      {sensors === 'neuromag306' && (
        <Quantity {...about('sensor_noise.gradient_ft_cm')} field={noise.at('gradient_ft_cm')} />
      )}
    </>
  );
}

export function InterferenceControls({
  interference,
  unavailable,
}: {
  interference: Field<Interference | null>;
  unavailable?: string | false;
}): JSX.Element {
  return (
    <Optional label="Outside interference" field={interference} start={defaultInterference} unavailable={unavailable}>
      {(source) => (
        <>
          <Quantity {...about('uniform_ft')} field={source.at('uniform_ft')} />
          <Quantity {...about('uniform_hz')} field={source.at('uniform_hz')} />
          <Quantity {...about('dipole_ft')} field={source.at('dipole_ft')} />
          <Quantity {...about('dipole_hz')} field={source.at('dipole_hz')} />
          <Quantity {...about('dipole_distance_mm')} field={source.at('dipole_distance_mm')} />
        </>
      )}
    </Optional>
  );
}

export function NoiseControls({ simulation }: { simulation: Field<Simulation> }): JSX.Element {
  const { sensors, electrodes, snr, brain_noise } = simulation.value;
  return (
    <>
      {(snr === null || brain_noise) &&
        [sensors, electrodes].map(
          (array) => array && <SensorNoiseControls key={array} noise={simulation.at('sensor_noise')} sensors={array} />,
        )}
      <Optional label="Brain noise" field={simulation.at('brain_noise')} start={defaultBrainNoise}>
        {(noise) => (
          <>
            <Quantity {...about('brain_noise.amplitude_nam')} field={noise.at('amplitude_nam')} />
            <Quantity {...about('brain_noise.memory_ms')} field={noise.at('memory_ms')} />
            <Toggle label="Its covariance is known" field={noise.at('measured')} hint="As from a long baseline." />
          </>
        )}
      </Optional>
      <Optional label="Set the noise by a ratio" field={simulation.at('snr')} start={3}>
        {(ratio) => <Quantity {...about('snr')} field={ratio} />}
      </Optional>
      <InterferenceControls
        interference={simulation.at('interference')}
        unavailable={isCap(sensors) && 'It is magnetic, and electrodes do not see it.'}
      />
      <Quantity {...about('gain_error_percent')} field={simulation.at('gain_error_percent')} />
      <Quantities label={about('head_shift_mm').label} unit="mm" field={simulation.at('head_shift_mm')} />
      {simulation.value.trials > 1 && (
        <Toggle
          label="Keep the single trials"
          field={simulation.at('keep_trials')}
          hint="A beamformer then has their covariance, not the average’s."
        />
      )}
    </>
  );
}
