// The scenarios that the built-in exercises start from.

import {
  defaultDeepSss,
  defaultEigenspace,
  defaultLcmv,
  defaultMinimumNorm,
  defaultScenario,
  defaultTissues,
  type Waveform,
} from '../../lab/types.ts';
import { changed, source } from '../workbench/examples.ts';

const SINE: Waveform = { kind: 'sine', frequency_hz: 10, phase_deg: 0 };
export const PULSE: Waveform = { kind: 'pulse', center_ms: 250, duration_ms: 100 };
const HALF_SECOND = { sfreq_hz: 1000, n_samples: 500, start_ms: 0 };
const OVERLAPPING = { kind: 'overlapping_spheres', ...defaultTissues } as const;

export const onePulse = changed(
  defaultScenario,
  { sampling: HALF_SECOND, sources: [source([0, 0, 60], [0, 1, 0], 100, PULSE)] },
  { time_ms: 250, method: { kind: 'dipole' } },
);

export const coherent = changed(
  defaultScenario,
  {
    sensors: 'kriss152',
    sampling: { sfreq_hz: 500, n_samples: 1000, start_ms: 0 },
    sources: [source([-30, -10, 50], [-1, 0, 1], 100, SINE), source([30, 10, 50], [1, 0, 1], 100, SINE)],
    sensor_noise: { ...defaultScenario.simulation.sensor_noise, field_ft: 40 },
  },
  {
    space: { kind: 'box', step_mm: 5, min_mm: [-40, -40, 30], max_mm: [40, 40, 70] },
    method: { kind: 'lcmv', ...defaultLcmv, reg: 0.2 },
  },
);

export const threeSources = changed(
  defaultScenario,
  {
    sensors: 'magnes37',
    sampling: defaultEigenspace.sampling,
    sources: defaultEigenspace.sources,
    snr: 18,
    gain_error_percent: 1,
  },
  {
    space: { kind: 'box', step_mm: 2, min_mm: [-16, -30, 36], max_mm: [16, 30, 76] },
    method: { kind: 'lcmv', ...defaultLcmv, reg: 0, normalization: 'array_gain' },
  },
);

export const deepAndSuperficial = changed(
  onePulse,
  { sources: defaultDeepSss.sources },
  { space: { kind: 'ball', step_mm: 8, radius_mm: 96 }, sss: defaultDeepSss.sss },
);

/** The source is a vertex of the coarse cortex, in the left insula. */
export const insula = changed(
  onePulse,
  {
    sensors: 'ctf151',
    head: OVERLAPPING,
    sources: [{ ...source([-37, 22, 45], [1, 0, 0], 100, PULSE), patch_mm: 0 }],
    snr: 5,
  },
  { space: { kind: 'cortex', fine: false }, method: { kind: 'minimum_norm', ...defaultMinimumNorm } },
);

export const visualResponse = changed(
  onePulse,
  {
    sensors: 'eeg1010',
    head: OVERLAPPING,
    sources: [source([12, -54, 48], [0.1, -1, 0.2], 40, PULSE)],
    brain_noise: { amplitude_nam: 6, memory_ms: 3, measured: false },
  },
  {
    space: { kind: 'brain', step_mm: 5 },
    window_ms: [210, 290],
    method: { kind: 'max_contrast', control_ms: [0, 190], reg: 0.003 },
  },
);
