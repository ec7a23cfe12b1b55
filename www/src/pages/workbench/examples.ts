// Named set-ups to start from. Their sources lie on the template's cortex, where such responses are known to arise.

import type { Triple } from '../../lab/run.ts';
import {
  type Analysis,
  defaultLcmv,
  defaultMinimumNorm,
  defaultScenario,
  defaultTissues,
  type Method,
  type Scenario,
  type Simulation,
  type Source,
  type Waveform,
} from '../../lab/types.ts';

export interface Example {
  name: string;
  about: string;
  scenario: Scenario;
  /** Whether its point is better seen in the slices than on the cortex. */
  inSlices?: boolean;
}

export function changed(base: Scenario, simulation: Partial<Simulation>, analysis: Partial<Analysis> = {}): Scenario {
  return { ...base, simulation: { ...base.simulation, ...simulation }, analysis: { ...base.analysis, ...analysis } };
}

export function source(position_mm: Triple, orientation: Triple, amplitude_nam: number, waveform: Waveform): Source {
  return { position_mm, orientation, amplitude_nam, waveform, correlation: 0, patch_mm: null };
}

const evoked = (center_ms: number, width_ms: number): Waveform => ({ kind: 'evoked', center_ms, width_ms });
const LCMV: Method = { kind: 'lcmv', ...defaultLcmv };
const MINIMUM_NORM = { kind: 'minimum_norm', ...defaultMinimumNorm, magnitude: true } as const;
const SLORETA: Method = { ...MINIMUM_NORM, standardization: 'sloreta' };

const inHead = changed(
  defaultScenario,
  {
    head: { kind: 'overlapping_spheres', ...defaultTissues },
    sampling: { sfreq_hz: 1000, n_samples: 400, start_ms: -100 },
    // With single trials, a beamformer has samples enough, and networks can be asked for.
    trials: 10,
    keep_trials: true,
    sensor_noise: { field_ft: 40, gradient_ft_cm: 10, potential_uv: 0.4 },
  },
  { space: { kind: 'brain', step_mm: 6 }, method: SLORETA, instant: true },
);

export const EXAMPLES = {
  touch: {
    name: 'Touch',
    about: 'A tap on the right hand, seen by MEG and mapped by sLORETA. Drag the source over the cortex.',
    scenario: changed(inHead, { sources: [source([-48, 10, 92], [0.2, 1, 0], 30, evoked(50, 14))] }),
  },
  hearing: {
    name: 'Hearing',
    inSlices: true,
    about: 'A tone reaches both auditory cortices at once. sLORETA shows both; the beamformer below loses them.',
    scenario: changed(
      inHead,
      { sources: [-54, 54].map((x) => source([x, 13, 48], [0, -0.3, -1], 40, evoked(100, 22))) },
      { compare_with: [LCMV] },
    ),
  },
  vision: {
    name: 'Vision',
    about: 'A pattern in the left visual field, seen by 64 electrodes. The skull blurs EEG, and so the map.',
    scenario: changed(inHead, {
      sensors: 'eeg1010',
      sources: [source([18, -62, 58], [0.3, -1, 0.2], 30, evoked(100, 20))],
    }),
  },
  rhythm: {
    name: 'Alpha rhythm',
    inSlices: true,
    about: 'A steady 10 Hz at the back of the head. With a second of data, a beamformer is very sharp.',
    scenario: changed(
      inHead,
      {
        sensors: 'ctf151',
        sampling: defaultScenario.simulation.sampling,
        sensor_noise: defaultScenario.simulation.sensor_noise,
        trials: 1,
        keep_trials: false,
        sources: [source([-18, -48, 84], [1, 0, 0.4], 25, { kind: 'sine', frequency_hz: 10, phase_deg: 0 })],
      },
      { method: LCMV, instant: false },
    ),
  },
  deep: {
    name: 'A deep source',
    inSlices: true,
    about: 'Minimum norm draws a source in the hippocampus out to the surface. sLORETA, below, does not.',
    scenario: changed(
      inHead,
      { sources: [source([-28, 14, 26], [0, 1, 0], 100, evoked(150, 30))] },
      { method: MINIMUM_NORM, compare_with: [SLORETA] },
    ),
  },
  sphere: {
    name: 'Plain sphere',
    about: 'No anatomy: one dipole in a ball, as in the textbooks.',
    scenario: defaultScenario,
  },
} satisfies Record<string, Example>;
