// The questions that can be asked of an estimate, and what each starts as.

import type { Triple } from '../../../lab/run.ts';
import type { Analysis, Explore, Place } from '../../../lab/types.ts';
import type { Pair } from '../../../views/placement.ts';
import { subjectOf, type Work } from '../state.ts';

/** What a question's first settings depend on. */
export interface Situation {
  analysis: Analysis;
  span: Pair;
  sfreq_hz: number;
  crosshair: Triple;
  /** Whether the head is tied to the atlas. */
  hasRegions: boolean;
  /** How many were simulated. */
  sources?: number;
}

interface Question {
  name: string;
  about: string;
  start: (situation: Situation) => Explore;
}

export const PEAK: Place = { kind: 'peak', number: 1 };

/** The lowest frequency of which the window holds a little over two cycles. */
function lowest({ analysis, span }: Situation): number {
  const [from, to] = analysis.window_ms ?? span;
  return Math.ceil(2100 / Math.max(Math.min(to, span[1]) - Math.max(from, span[0]), 1));
}

function rhythms(situation: Situation): Explore {
  const low = Math.max(4, lowest(situation));
  const high = Math.min(low + 36, Math.floor(0.45 * situation.sfreq_hz));
  return { kind: 'rhythms', place: PEAK, frequencies_hz: [Math.min(low, high - 1), high] };
}

function network(situation: Situation): Explore {
  const [{ method }, [x, y, z]] = [situation.analysis, situation.crosshair];
  const low = Math.max(8, lowest(situation));
  const across: Triple = [Math.abs(x) > 10 ? -x : x + 30, y, z];
  const places: Place[] = [PEAK, { kind: 'position', position_mm: across.map(Math.round) as Triple }];
  return {
    kind: 'network',
    places,
    frequencies_hz: method.kind === 'dics' ? method.frequencies_hz : [low, low + 4],
    order: 10,
  };
}

function track({ analysis, span, sfreq_hz }: Situation): Explore {
  const [from, to] = analysis.window_ms ?? span;
  const times_ms: Pair = [Math.ceil(Math.max(from, span[0])), Math.floor(Math.min(to, span[1]))];
  return { kind: 'track', times_ms, step_ms: Math.ceil(Math.max((times_ms[1] - times_ms[0]) / 40, 1000 / sfreq_hz)) };
}

export const QUESTIONS: Record<Explore['kind'], Question> = {
  film: {
    name: 'Film',
    about: 'The same filter, moment by moment, on one colour scale.',
    start: () => ({ kind: 'film', step_ms: null }),
  },
  series: {
    name: 'Time courses',
    about: 'The average at some places, or in every region of the Desikan-Killiany atlas, with the signs aligned.',
    start: ({ hasRegions }) => ({ kind: 'series', places: hasRegions ? [] : [PEAK] }),
  },
  rhythms: {
    name: 'Rhythms',
    about: 'Which frequencies a place has, and when. A rhythm with power but no locked phase is lost in the average.',
    start: rhythms,
  },
  network: {
    name: 'Network',
    about: 'How places are coupled in one band. Read the leakage first: it alone makes two places look coupled.',
    start: network,
  },
  dipoles: {
    name: 'Dipoles',
    about:
      'A few dipoles, fitted together. Each 95 % volume covers the noise, but not a wrong head or a missing source.',
    start: ({ sources = 2 }) => ({
      kind: 'dipoles',
      count: Math.min(Math.max(sources, 1), 3),
      symmetric: false,
      over_window: false,
    }),
  },
  track: { name: 'Moving dipole', about: 'One dipole, fitted afresh at each time.', start: track },
  resolution: {
    name: 'Resolution',
    about: 'How the method blurs one place, and what else it reads there. Click a slice to try another.',
    start: () => ({ kind: 'resolution', place: PEAK }),
  },
  sensitivity: {
    name: 'Sensitivity',
    about: 'How far above their noise the sensors see a source of 10 nA·m, at its best orientation.',
    start: () => ({ kind: 'sensitivity' }),
  },
};

/** For the map and its export, which must not wait for the answer to a question. */
export function plainSubjectOf(current: Work): ReturnType<typeof subjectOf> {
  const { scenario, files } = subjectOf(current);
  return { scenario: { ...scenario, analysis: { ...scenario.analysis, explore: undefined } }, files };
}
