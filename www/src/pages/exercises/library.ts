// The built-in exercises: two on forward models, and two for each study. The right option is always listed first here.

import type { Rules } from '../../controls/access.ts';
import {
  defaultDeepSss,
  defaultDepthFilter,
  defaultInterference,
  defaultMinimumNorm,
  defaultSearch,
  defaultTissues,
  defaultView,
} from '../../lab/types.ts';
import { changed, source } from '../workbench/examples.ts';
import { type Exercise, exerciseOf } from './exercise.ts';
import { coherent, deepAndSuperficial, insula, onePulse, PULSE, threeSources, visualResponse } from './setups.ts';

export interface Listed extends Exercise {
  id: string;
  topic: string;
}

type Parts = Omit<Exercise, 'version' | 'view' | 'rules'> & Partial<Pick<Exercise, 'view'>> & { free: string };

function listed(topic: string, id: string, { free, ...parts }: Parts): Listed {
  const rules: Rules = { settings: { [`scenario.${free}`]: 'free' }, others: 'hidden' };
  return { id, topic, ...exerciseOf({ view: defaultView, rules, ...parts }) };
}

export const EXERCISES: Listed[] = [
  listed('Forward models', 'silent-source', {
    title: 'Make a source vanish',
    predict: 'A dipole sits under the top of a spherical head. In which direction must it point for MEG to miss it?',
    options: ['Straight up, away from the centre', 'Forwards', 'To the side', 'MEG sees it in every direction'],
    task: 'Turn the dipole until MEG sees almost nothing of it, while EEG still sees it well.',
    hints: [
      'Type the orientation, or drag the small handle at the end of the pin.',
      'Compare the orientation with the position.',
    ],
    goals: [
      { metric: 'meg_share_percent', is: 'at most', value: 5 },
      { metric: 'eeg_share_percent', is: 'at least', value: 80 },
    ],
    explain: 'What does this mean for sources on the crown of a gyrus?',
    explanation:
      'In a sphere, the field of a radial dipole is cancelled exactly by that of its return currents. EEG measures those very currents, and sees a radial dipole best. Gyral crowns are nearly radial, so MEG hears mostly the walls of sulci.',
    scenario: onePulse,
    view: { ...defaultView, both_modalities: true },
    free: 'simulation.sources[0].orientation',
  }),
  listed('Forward models', 'not-a-sphere', {
    title: 'A head is not a sphere',
    predict:
      'The data come from a frontal source in a realistic head, with hardly any noise. How much of them can a dipole in one sphere explain?',
    options: ['Most, but a pattern is left over', 'All of them', 'Less than half'],
    task: 'Change the head model that the fit uses until the goodness of fit is all but perfect.',
    hints: ['Look under “Where to look”.', 'Which model made the data?'],
    goals: [{ metric: 'fit_gof_percent', is: 'at least', value: 99.9 }],
    explain: 'Why is a perfect fit here no promise about real data?',
    explanation:
      'Only the model that made the data fits them perfectly. Inverting with that same model is called the inverse crime: no model of a real head is exact, so a fair test uses a different one.',
    scenario: changed(
      onePulse,
      {
        sensors: 'ctf151',
        head: { kind: 'boundary_elements', ...defaultTissues },
        sources: [source([24, 72, 50], [0, -0.3, 1], 100, PULSE)],
        snr: 100,
      },
      { head: { kind: 'fitted_sphere', ...defaultTissues }, space: { kind: 'brain', step_mm: 8 } },
    ),
    free: 'analysis.head',
  }),
  listed('Coherent sources', 'out-of-step', {
    title: 'Out of step',
    predict: 'Two 10 Hz sources cancel each other in a beamformer. At which phase between them does that stop?',
    options: ['90°', '180°', '45°', 'At none: they share a frequency'],
    task: 'Change the phase of source 2 until the beamformer keeps most of both amplitudes.',
    hints: ['A beamformer minds correlation, not frequency.', 'A sine and a cosine are uncorrelated.'],
    goals: [{ metric: 'amplitude_ratio', is: 'at least', value: 0.8 }],
    explain: 'Why is 180° no better than 0°?',
    explanation:
      'The correlation of two sines is the cosine of their phase difference. At 180° it is −1, and the filter cancels just as well by letting the other source in with the opposite sign.',
    scenario: coherent,
    free: 'simulation.sources[1].waveform.phase_deg',
  }),
  listed('Coherent sources', 'place-a-null', {
    title: 'Put a null on it',
    predict: 'You cannot change what the brain does. What lets a beamformer see two sources that are in step?',
    options: ['Making each filter deaf to the other source', 'A finer grid', 'A longer recording'],
    task: 'Use suppression to find both sources, with most of their amplitude.',
    hints: [
      'One region uncovers one source. You need both.',
      'Try a point on each source, or let the search find them.',
    ],
    goals: [
      { metric: 'error_mm', is: 'at most', value: 7.1 },
      { metric: 'amplitude_ratio', is: 'at least', value: 0.7 },
    ],
    explain: 'Why does suppressing a whole hemisphere keep less amplitude than suppressing a point?',
    explanation:
      'A few null vectors cannot cover a hemisphere completely, so a little of the partner still gets in, and a little is enough to cancel. A point’s null is exact, if the point is right.',
    scenario: coherent,
    free: 'analysis.method.suppression',
  }),
  listed('Eigenspace', 'project-it', {
    title: 'Project the noise away',
    predict:
      'Each sensor has a gain error of 1 %, and there is very little noise. What does the beamformer’s output look like?',
    options: ['Much noisier than the sensors', 'About 1 % off', 'Clean, but in the wrong place'],
    task: 'Make the estimated waveforms match the true ones.',
    hints: ['Switch on the eigenspace projection.', 'If you choose the dimension yourself, count the sources.'],
    goals: [{ metric: 'correlation', is: 'at least', value: 0.97 }],
    explain: 'Where did the noise come from, if the sensors had so little?',
    explanation:
      'The filter takes the slightly wrong source for interference, and needs huge weights to cancel it. Those weights lie in the noise subspace and amplify sensor noise. Projection removes just that part.',
    scenario: threeSources,
    free: 'analysis.method.eigenspace',
  }),
  listed('Eigenspace', 'count-the-sources', {
    title: 'Count the sources',
    predict: 'MUSIC is told that the signal dimension is 1, but there are more sources. What does its map show?',
    options: ['A peak at a blend of them', 'All of them, less sharply', 'Nothing at all'],
    task: 'Find the smallest dimension at which MUSIC locates every source.',
    hints: ['Each independent source adds one dimension.'],
    goals: [
      { metric: 'error_mm', is: 'at most', value: 3 },
      { metric: 'signal_dimension', is: 'at most', value: 3 },
    ],
    explain: 'Which is the safer mistake: too small a dimension, or too large?',
    explanation:
      'Too small, and the subspace holds only mixtures, so no true lead field lies in it. A little too large only adds noise directions, and the true sources still fit.',
    scenario: changed(threeSources, { gain_error_percent: 0 }, { method: { kind: 'music', dimension: 1 } }),
    free: 'analysis.method.dimension',
  }),
  listed('Deep SSS', 'shut-it-out', {
    title: 'Shut out the mains',
    predict: 'Outside interference is ten times as strong as the brain’s field. What must SSS know to remove it?',
    options: ['Only where the sensors are', 'The interference’s frequency', 'Where the brain source is'],
    task: 'Clean the data until the pulse shows in its best sensor.',
    hints: ['Switch on signal space separation.', 'An outer order of 0 describes no outside field at all.'],
    goals: [{ metric: 'sensor_correlation', is: 'at least', value: 0.95 }],
    explain: 'Why does the rank of the data fall to 80?',
    explanation:
      'Fields from inside and from outside the helmet have different shapes, whatever their waveforms. Order 8 has 80 inner shapes, and the cleaned data are made of those alone.',
    scenario: changed(onePulse, { interference: { ...defaultInterference, uniform_ft: 10_000, dipole_ft: 5000 } }),
    free: 'analysis.sss',
  }),
  listed('Deep SSS', 'dig-it-out', {
    title: 'Dig out the deep pulse',
    predict: 'A deep pulse hides under a superficial rhythm. Can the right separating radius remove the rhythm?',
    options: ['No: it only tilts the balance', 'Yes, any radius between the two', 'Yes, but only a very small one'],
    task: 'Try the radius first. Then find a depth filter that really uncovers the pulse.',
    hints: ['A superficial source has low degrees too.', 'An adaptive filter uses time as well as space.'],
    goals: [{ metric: 'sensor_correlation', is: 'at least', value: 0.95 }],
    explain: 'When would the filter that worked here fail?',
    explanation:
      'It learns the rhythm’s time course from the high degrees and removes it everywhere. If the deep source had a similar time course, it would be removed too.',
    scenario: changed(deepAndSuperficial, {}, { sss: { ...defaultDeepSss.sss, depth: defaultDepthFilter } }),
    free: 'analysis.sss.depth',
  }),
  listed('Wiener', 'depth-bias', {
    title: 'Find a deep source',
    predict: 'A source lies deep in the insula. Where does minimum norm put its peak?',
    options: ['Nearer to the sensors', 'On the source', 'Deeper still'],
    task: 'Choose a method that puts the peak on the source. Try the other distributed ones first.',
    hints: [
      'Weighting the prior moves the bias, but does not end it.',
      'Standardised methods rescale each point afterwards.',
    ],
    goals: [{ metric: 'error_mm', is: 'at most', value: 6 }],
    explain: 'Does a peak in the right place mean a sharp map?',
    explanation:
      'A weak current near the sensors explains the data more cheaply than a strong, deep one. sLORETA divides that advantage out, so the peak is right, but the map is as blurred as before.',
    scenario: insula,
    view: { ...defaultView, inflated: true },
    free: 'analysis.method.kind',
  }),
  listed('Wiener', 'regularise', {
    title: 'How much to trust the data',
    predict: 'With noisy data and almost no regularisation, what does a minimum-norm waveform look like?',
    options: ['Mostly noise', 'Exactly right', 'Too smooth'],
    task: 'Change the regularisation until the waveform matches the true one.',
    hints: ['Go in steps of ten.'],
    goals: [{ metric: 'correlation', is: 'at least', value: 0.9 }],
    explain: 'What did you pay for the cleaner waveform? Look at its amplitude.',
    explanation:
      'Fitting every detail of the data means fitting the noise, through patterns that sources make only weakly. Regularisation gives those up, and the estimate becomes smaller and more blurred.',
    scenario: changed(insula, { snr: 0.7 }, { method: { kind: 'minimum_norm', ...defaultMinimumNorm, reg: 0.0001 } }),
    view: { ...defaultView, inflated: true },
    free: 'analysis.method.reg',
  }),
  listed('EEG contrast', 'average-it', {
    title: 'Average it out',
    predict: 'How many trials does it take to make the background ten times smaller?',
    options: ['100', '10', '1000'],
    task: 'Average trials until the visual response stands out in its best electrode.',
    hints: ['The response is the same in every trial, and the background is not.'],
    goals: [{ metric: 'sensor_correlation', is: 'at least', value: 0.98 }],
    explain: 'Why does each further trial help less than the last?',
    explanation:
      'Independent noise falls with the square root of the number of trials, so halving it always takes four times as many as you have.',
    scenario: visualResponse,
    free: 'simulation.trials',
  }),
  listed('EEG contrast', 'search-less', {
    title: 'Search less, find as much',
    predict: 'The grid has a 2 mm step. How many of its points does a grid of 8 mm keep?',
    options: ['One in 64', 'One in 4', 'One in 16'],
    task: 'Set the search so that it scans at most 3 % of the points and still finds the source.',
    hints: ['Each level doubles the first step.', 'Keeping fewer points is cheaper, and riskier.'],
    goals: [
      { metric: 'scanned_percent', is: 'at most', value: 3 },
      { metric: 'error_mm', is: 'at most', value: 4 },
    ],
    explain: 'What kind of map would such a search get wrong?',
    explanation:
      'One whose peak is much narrower than the first step: it could fall between the coarse points and never be refined.',
    scenario: changed(
      visualResponse,
      { trials: 200 },
      { space: { kind: 'brain', step_mm: 2 }, search: { ...defaultSearch, levels: 2 } },
    ),
    free: 'analysis.search',
  }),
];
