import type { JSX } from 'preact';
import { Optional } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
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
  if (isCap(sensors))
    return <Quantity label="Electrode noise" field={noise.at('potential_uv')} unit="µV" step={0.1} range={[0, 5]} />;
  return (
    <>
      <Quantity label="Sensor noise" field={noise.at('field_ft')} unit="fT" range={[0, 200]} />
      {sensors === 'neuromag306' && (
        <Quantity label="Gradiometer noise" field={noise.at('gradient_ft_cm')} unit="fT/cm" range={[0, 50]} />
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
      {(own) => (
        <>
          <Quantity label="Uniform field" field={own.at('uniform_ft')} unit="fT" step={100} />
          <Quantity label="Its frequency" field={own.at('uniform_hz')} unit="Hz" />
          <Quantity label="Distant dipole" field={own.at('dipole_ft')} unit="fT" step={100} />
          <Quantity label="Dipole’s frequency" field={own.at('dipole_hz')} unit="Hz" />
          <Quantity label="Dipole’s distance" field={own.at('dipole_distance_mm')} unit="mm" step={100} />
        </>
      )}
    </Optional>
  );
}

export function NoiseControls({ simulation }: { simulation: Field<Simulation> }): JSX.Element {
  const { sensors, snr, brain_noise } = simulation.value;
  return (
    <>
      {(snr === null || brain_noise) && <SensorNoiseControls noise={simulation.at('sensor_noise')} sensors={sensors} />}
      <Optional label="Brain noise" field={simulation.at('brain_noise')} start={defaultBrainNoise}>
        {(noise) => (
          <>
            <Quantity label="Its strength" field={noise.at('amplitude_nam')} unit="nA·m" step={0.1} range={[0, 10]} />
            <Quantity label="Its memory" field={noise.at('memory_ms')} unit="ms" />
          </>
        )}
      </Optional>
      <Optional label="Set the noise by a ratio" field={simulation.at('snr')} start={3}>
        {(ratio) => <Quantity label="Signal to noise" field={ratio} step={0.1} range={[0.1, 20]} />}
      </Optional>
      <InterferenceControls
        interference={simulation.at('interference')}
        unavailable={isCap(sensors) && 'It is magnetic, and electrodes do not see it.'}
      />
      <Quantity label="Gain error" field={simulation.at('gain_error_percent')} unit="%" step={0.1} range={[0, 5]} />
    </>
  );
}
