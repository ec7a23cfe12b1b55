// Seeks settings that meet an exercise's goals: one control at a time in ever finer steps, then again from elsewhere.

import type { Offer } from '../../controls/offers.ts';
import type { Goal, Numbers } from '../exercises/exercise.ts';

/** A change to the settings on trial. */
export type Move = () => void;

export interface Ground<State> {
  start: State;
  offersAt: (state: State) => Offer[];
  /** `moves` are from its offers. */
  after: (state: State, moves: Move[]) => State;
  /** Null for settings that do not run. It rejects to stop the search. */
  numbersAt: (state: State) => Promise<Numbers | null>;
}

export interface Found<State> {
  state: State;
  numbers: Numbers;
  /** 0 where every goal is met. */
  shortfall: number;
}

const RESTARTS = 6;
const REFINEMENTS = 7;
const SCATTERED = 12;
/** Enough for every method. A list of channels is longer. */
const MOST_OPTIONS = 32;
/** With more controls than this, each gets fewer tries. */
const FEW = 8;

/** Each missed goal adds between 0 and 1. */
function shortfallOf(goals: Goal[], numbers: Numbers): number {
  const missed = ({ metric, is, value }: Goal): number => {
    const gap = (is === 'at least' ? 1 : -1) * (value - (numbers[metric] ?? Number.NaN));
    return gap <= 0 ? 0 : gap / (gap + (Math.abs(value) || 1)) || 1;
  };
  return goals.reduce((sum, goal) => sum + missed(goal), 0);
}

/** A number's slider, or without one as far to each side as it is from zero. Places on it run from 0 to 1. */
function trackOf({ number, step, whole, range }: Extract<Offer, { number: unknown }>): {
  here: number;
  least: number;
  to: (place: number) => Move;
} {
  const { value } = number;
  const reach = Math.max(Math.abs(value), 30 * step);
  const usual = step > 0 ? [whole ? 0 : value - reach, value + reach] : [value / 100, value * 100];
  const [low = 0, high = 1, now = 0] = [...(range ?? usual), value].map((end) => (step > 0 ? end : Math.log(end)));
  const to = (place: number): Move => {
    const along = Math.min(Math.max(place, 0), 1) * (high - low);
    const next = step > 0 ? low + Math.round(along / step) * step : Math.exp(low + along);
    return () => number.set(Number(next.toPrecision(step > 0 ? 8 : 2)));
  };
  return { here: (now - low) / (high - low), least: step / (high - low), to };
}

/** Over all of it at first, and then to each side by half as much each time. */
function movesOf(offer: Offer, refinement: number, isOneOfFew: boolean): Move[] {
  if ('options' in offer) return offer.options.slice(0, MOST_OPTIONS).map(({ choose }) => choose);
  const { here, least, to } = trackOf(offer);
  const stride = Math.max(0.5 ** (refinement + 2), least);
  return (refinement > 0 ? [here - stride, here + stride] : isOneOfFew ? [0.5, 0.25, 0.75, 0, 1] : [0.1, 0.9]).map(to);
}

/** The `draw`th of an even scatter over a few controls at once. */
function scatter(offers: Offer[], draw: number): Move[] {
  return offers.flatMap((offer, index) => {
    const place = (draw * Math.sqrt(index * index + 2)) % 1;
    if ((index + draw) % Math.ceil(offers.length / FEW) > 0) return [];
    if ('number' in offer) return trackOf(offer).to(place);
    return offer.options[Math.floor(place * (offer.options.length + 1))]?.choose ?? [];
  });
}

/** Tells `onBetter` of the start, and of each try that is nearer than all before. It ends when the goals are met. */
export async function search<State>(
  goals: Goal[],
  ground: Ground<State>,
  onBetter: (found: Found<State>) => void,
): Promise<void> {
  const known = new Map<string, Found<State>>();
  let least = Infinity;
  const tried = async (state: State): Promise<Found<State>> => {
    const key = JSON.stringify(state);
    let found = known.get(key);
    if (!found) {
      const numbers = await ground.numbersAt(state);
      found = { state, numbers: numbers ?? {}, shortfall: numbers ? shortfallOf(goals, numbers) : Infinity };
      known.set(key, found);
    }
    if (found.shortfall < least) onBetter(found);
    least = Math.min(least, found.shortfall);
    return found;
  };
  const bestOf = async (from: State, tries: Move[][], toBeat?: Found<State>): Promise<Found<State> | undefined> => {
    let best = toBeat;
    for (const moves of tries) {
      const found = least > 0 && (await tried(ground.after(from, moves)));
      if (found && found.shortfall < (best?.shortfall ?? Infinity)) best = found;
    }
    return best;
  };

  let current = await tried(ground.start);
  for (let restart = 0; restart < RESTARTS && least > 0; restart++) {
    let offers = ground.offersAt(current.state);
    for (let refinement = 0; refinement < REFINEMENTS; refinement++)
      for (let index = 0, offer = offers[0]; offer && least > 0; offer = offers[++index]) {
        const tries = movesOf(offer, refinement, offers.length <= FEW).map((move) => [move]);
        const best = (await bestOf(current.state, tries, current)) ?? current;
        // Another method has other controls.
        if (best !== current) offers = ground.offersAt(best.state);
        current = best;
      }
    const draws = Array.from({ length: SCATTERED }, (_, draw) => scatter(offers, 1 + restart * SCATTERED + draw));
    current = (await bestOf(current.state, draws)) ?? current;
  }
}
