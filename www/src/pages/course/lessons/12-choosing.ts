import { defaultRejection, type Selection, type Source, type Waveform } from '../../../lab/types.ts';
import type { Lesson } from '../lesson.ts';
import {
  ANALYSIS,
  atLeast,
  atMost,
  changed,
  DATA,
  demo,
  exercise,
  FIRST,
  inHead,
  lcmv,
  menu,
  minimumNorm,
  pulsed,
  recorded,
  SIMULATION,
  set,
  showing,
  slider,
  source,
  through,
} from './parts.ts';

const burst = (frequency_hz: number): Waveform => ({
  kind: 'burst',
  frequency_hz,
  phase_deg: 0,
  center_ms: 400,
  width_ms: 200,
});
const at = (x: number, z: number, frequency_hz: number, strength = 30): Source =>
  source([x, 8, z], [0, 1, 0], strength, burst(frequency_hz));

const contest = changed(
  inHead,
  { sampling: { sfreq_hz: 1000, n_samples: 800, start_ms: 0 }, sources: [at(-40, 88, 10)] },
  { time_ms: null },
);
const METHODS = menu('Method', `${ANALYSIS}.method`, {
  'Dipole fit': { kind: 'dipole' },
  'Minimum norm': minimumNorm(),
  sLORETA: minimumNorm({ standardization: 'sloreta' }),
  Beamformer: lcmv(),
});
const CLEANED: Partial<Selection> = {
  band_hz: [1, 30],
  bads: ['FC6'],
  reject: { ...defaultRejection, potential_uv: 150 },
  noise_window_ms: [-200, 0],
};

export const choosing: Lesson = {
  title: 'Which method, and how sure?',
  question: 'No method wins everywhere. How do you choose one, and check what it tells you?',
  demos: [
    demo({
      heading: 'A small arena',
      text: 'Each method is right when its assumption is. Try all four on each of these brains. The localisation error is that of the source that is served worst.',
      scenario: contest,
      view: through([-40, 8, 88]),
      knobs: [
        menu('Sources', `${SIMULATION}.sources`, {
          'A close pair': [at(-40, 88, 10), at(-16, 96, 17)],
          'A pair in step': [at(-48, 72, 10), at(48, 72, 10)],
          'One, deep': [at(-24, 48, 10, 100)],
        }),
        METHODS,
      ],
      figures: ['coronal'],
      numbers: ['matched_error_mm'],
      notice:
        'Only the beamformer parts the close pair, and it loses the pair in step. Minimum norm misses the deep source. These data are kind: the full arena, linked below, adds brain noise and a wrong head.',
    }),
    demo({
      heading: 'Do it again',
      text: 'One map shows one draw of the noise. The seed decides that draw, so changing it repeats the experiment. Step through a few, with a weak source and then a strong one.',
      scenario: changed(
        inHead,
        { sources: [pulsed([-40, 8, 80], [0, 1, 0], 13)] },
        { method: minimumNorm({ standardization: 'sloreta' }), instant: true },
      ),
      view: through([-40, 8, 80]),
      knobs: [
        slider('Seed', '', [1, 20, 1], 1, set('scenario.seed')),
        slider('Strength', 'nA·m', [0, 60, 1], 13, set(`${FIRST}.amplitude_nam`)),
      ],
      figures: ['coronal'],
      numbers: ['peak_miss_mm'],
      notice:
        'The weak source’s peak jumps by centimetres, though each map looks convincing alone. With real data, split the trials in two, and see whether both halves agree.',
    }),
    demo({
      heading: 'From raw data to a map',
      text: 'This is the recording of lesson 4: filtered, cleared of its bad channel and its blinks, averaged, whitened and fitted. There is no true source to draw now. Compare the pictures on the left with those on the right.',
      scenario: recorded(CLEANED, { space: { kind: 'brain', step_mm: 8 } }),
      knobs: [menu('Picture shown on the', `${DATA}.epochs.event`, { left: 'left', right: 'right' })],
      figures: ['axial', 'field'],
      numbers: ['fit_gof_percent'],
      notice:
        'Each side is seen at the back of the opposite hemisphere, as anatomy predicts. That is a check which needs no true source. “Repeat this in MNE-Python” writes these steps as a script, for a second opinion from the tool that researchers use.',
    }),
  ],
  exercises: [
    exercise({
      id: 'part-the-pair',
      title: 'Part the pair',
      predict: 'Two sources lie 2 cm apart, with different waveforms. Which method can show them as two?',
      right: 'A beamformer',
      wrong: [
        ['sLORETA', 'Its point spread is wider than their distance, so they merge.'],
        ['Minimum norm', 'It blurs them into one, and draws that to the surface.'],
      ],
      task: 'Choose a method, and tune it until each source has a peak of its own.',
      hints: [
        'Which method uses the difference between the waveforms?',
        'Regularisation blunts it. With too little, the sensors’ gain errors upset it.',
      ],
      goals: [atMost('matched_error_mm', 6), atLeast('amplitude_ratio', 0.8)],
      explain: 'What would you need to know before using this method on a real response?',
      explanation:
        'That its sources are not in step, that there are many more samples than channels, and that the head model is good. If any of that is in doubt, compare with a method that assumes something else.',
      scenario: changed(contest, { sources: [at(-40, 88, 10), at(-24, 96, 17)], gain_error_percent: 4 }),
      view: through([-40, 8, 88]),
      knobs: [
        menu('Method', `${ANALYSIS}.method`, {
          'Minimum norm': minimumNorm(),
          sLORETA: minimumNorm({ standardization: 'sloreta' }),
          Beamformer: lcmv(),
        }),
        slider('Regularisation', '', [0.0001, 100, 0], 100, set(`${ANALYSIS}.method.reg`)),
      ],
      figures: ['coronal', 'waveform'],
    }),
    exercise({
      id: 'unknown-recording',
      title: 'An unknown recording',
      predict: 'A picture appears on the right of the screen. Where do you expect the first large response?',
      right: 'At the back, on the left',
      wrong: [
        ['At the back, on the right', 'Each half of the visual field goes to the opposite hemisphere.'],
        ['At the front, near the eyes', 'What shows there is blinks. The visual cortex is at the back.'],
      ],
      task: 'These are the raw trials for pictures on the right. Clean them, and find the moment at which one dipole explains the response. Then hand in your report, and repeat the analysis in MNE-Python.',
      hints: ['Go back to lesson 4 for the cleaning.', 'Put the time on the largest peak of the average.'],
      goals: [atMost('roughest_ratio', 4), atLeast('fit_gof_percent', 96), atLeast('response_ratio', 5)],
      explain:
        'Write the result as for a paper: what you did, where and when the source is, and what could be wrong with it.',
      explanation:
        'After filtering, marking one bad channel and rejecting blinks, one dipole explains the average near 120 ms. It lies in the left occipital lobe. That assumes one small source, and a spherical head in a template’s place, so the true source may be a centimetre away, or wider.',
      scenario: recorded(
        {
          epochs: { event: 'right', span_ms: [-200, 500] },
          band_hz: [1, 120],
          reject: defaultRejection,
          noise_window_ms: [-200, 0],
        },
        { space: { kind: 'brain', step_mm: 8 } },
      ),
      view: showing('response'),
      knobs: [
        { kind: 'names', label: 'Bad channels', path: `${DATA}.bads` },
        slider('Low-pass', 'Hz', [2, 120, 1], 120, set(`${DATA}.band_hz[1]`)),
        slider('Rejection limit', 'µV', [40, 400, 5], 400, set(`${DATA}.reject.potential_uv`)),
        slider('Time', 'ms', [0, 480, 4], 300, set(`${ANALYSIS}.time_ms`)),
      ],
      grips: [{ label: 'Time', figure: 'traces', knobs: [3] }],
      figures: ['traces', 'axial'],
    }),
  ],
  remember: [
    'Choose the method whose assumption suits your question, and say what it is.',
    'Trust what survives other noise, other settings and another method.',
    'Keep the analysis as a script, so that anyone can repeat it.',
  ],
  further: [
    { text: 'The full arena: every method on every challenge', path: '/study/arena' },
    { text: 'Map a recording of your own', path: '/workbench?open' },
    { text: 'Gramfort et al., Front. Neurosci. 7 (2013) 267: MNE-Python.' },
  ],
};
