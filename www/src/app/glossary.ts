export interface Entry {
  term: string;
  /** How it appears in text and labels. */
  pattern: RegExp;
  meaning: string;
}

const entry = (term: string, pattern: string, meaning: string): Entry => ({
  term,
  pattern: new RegExp(`\\b(?:${pattern})\\b`, 'i'),
  meaning,
});

export const GLOSSARY: Entry[] = [
  entry(
    'Baseline',
    'baseline',
    'A stretch of time, usually before a stimulus, whose mean is subtracted from each channel.',
  ),
  entry(
    'Beamformer',
    'beamformer|minimum-variance filter|LCMV',
    'A weighting of the sensors that passes one place in the brain and makes everything else as quiet as it can. Scanning it over the brain gives a map.',
  ),
  entry(
    'Beamspace',
    'beamspace',
    'The few sensor patterns that sources in one region can make. Keeping only those favours that region.',
  ),
  entry(
    'Boundary elements',
    'boundary elements?',
    'A forward model that follows the real shapes of skull and scalp, as meshes of triangles. It is slow, and serves here as the truth.',
  ),
  entry(
    'Brain noise',
    'brain noise|background',
    'Ongoing activity everywhere in the brain. Unlike sensor noise, neighbouring sensors share it.',
  ),
  entry(
    'Champagne',
    'Champagne',
    'A method that learns from the data how strong each place may be. Nearly all go to zero, which leaves a few sources, correlated or not.',
  ),
  entry(
    'Coherence',
    'coheren(?:t|ce)',
    'How well one signal predicts another at one frequency, from 0 to 1. It is 1 only if both their phase lag and the ratio of their amplitudes stay the same.',
  ),
  entry(
    'Conductivity',
    'conductivit(?:y|ies)',
    'How easily a tissue carries current, in siemens per metre. The skull’s is low, which blurs EEG.',
  ),
  entry(
    'Covariance',
    'covariance',
    'A table of how each pair of channels varies together. Beamformers learn from the data’s; whitening uses the noise’s.',
  ),
  entry(
    'Cross-talk',
    'cross-talk|point spread|leakage',
    'Every method blurs. Point spread is where one source shows; cross-talk, or leakage, is which other sources are read at one place.',
  ),
  entry(
    'DICS',
    'DICS',
    'Dynamic imaging of coherent sources: a beamformer made for one band of frequencies, which maps a rhythm.',
  ),
  entry(
    'Dipole',
    'dipoles?',
    'A short stretch of current, which stands for a small patch of active cortex. Its strength is in nanoampere-metres (nA·m).',
  ),
  entry(
    'Eigenspace',
    'eigenspace|signal subspace|signal dimension',
    'The covariance’s strongest patterns, one for each independent source. The rest is noise.',
  ),
  entry(
    'eLORETA',
    'eLORETA',
    'Minimum norm with weights for each place, found by iteration so that a lone, noiseless source peaks exactly right. Unlike sLORETA it rescales nothing afterwards, so its result is a current.',
  ),
  entry(
    'Forward model',
    'forward model|head model',
    'The physics that says what each sensor reads for a given source.',
  ),
  entry(
    'Gain error',
    'gain error|gains',
    'Each sensor reads a little too high or too low, and the analysis does not know by how much.',
  ),
  entry('Goodness of fit', 'goodness of fit', 'The share of the measured pattern’s power that a dipole explains.'),
  entry(
    'Gradiometer',
    'gradiometers?',
    'Two coils wound against each other. It reads how the field changes, and so ignores distant sources.',
  ),
  entry(
    'Granger causality',
    'Granger',
    'One signal drives another, in this sense, if its past improves the prediction of the other.',
  ),
  entry(
    'Induced rhythm',
    'induced',
    'A rhythm that follows an event, but with another phase in each trial. The average loses it; the power of the single trials keeps it.',
  ),
  entry('Lead field', 'lead[- ]fields?', 'What all the sensors read for a unit dipole at one place.'),
  entry(
    'Minimum norm',
    'minimum[- ]norm',
    'Of all currents that explain the data, the weakest. It is smooth, and drawn towards the sensors.',
  ),
  entry('MNI coordinates', 'MNI', 'Millimetres in a standard brain, by which places in different heads are compared.'),
  entry('MUSIC', 'MUSIC', 'A scan that asks how nearly each place’s lead field lies in the signal subspace.'),
  entry(
    'Normalisation',
    'normalisation',
    'How a beamformer’s output is scaled. Unit gain gives true strengths but makes deep noise glow; unit noise gain does not.',
  ),
  entry('Null', 'null|suppression', 'A constraint that makes a filter deaf to one place or region.'),
  entry(
    'Overlapping spheres',
    'overlapping spheres|sphere for each electrode',
    'A forward model in which each sensor gets the sphere that fits the head best near it.',
  ),
  entry(
    'Phase locking',
    'phase locking',
    'How alike a phase is from trial to trial, or between two places: 0 for not at all, 1 for always the same.',
  ),
  entry('Prior', 'priors?', 'What a method assumes about the sources before it sees the data.'),
  entry(
    'Radial',
    'radial',
    'Pointing away from the head’s centre. In a sphere, a radial dipole makes no magnetic field outside.',
  ),
  entry(
    'Reference',
    'reference',
    'Potentials are differences, so EEG is always shown against one electrode or against the average of all.',
  ),
  entry(
    'Regularisation',
    'regularisation',
    'Adding a little imagined noise before inverting a matrix. More gives a steadier but blurrier result.',
  ),
  entry('Seed', 'seed', 'The number that decides all the noise. The same seed gives the same result on any computer.'),
  entry(
    'Signal space separation',
    'signal space separation|SSS|spherical harmonics',
    'Splits a magnetic field into what comes from inside the helmet and what comes from outside, by geometry alone.',
  ),
  entry(
    'sLORETA',
    'sLORETA|dSPM',
    'Minimum norm with each place rescaled. sLORETA divides by the place’s resolution, and puts a lone, noiseless source exactly right. dSPM divides by its noise, and does not.',
  ),
];
