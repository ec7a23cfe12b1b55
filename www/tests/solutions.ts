// How each built-in exercise is solved, and what a lazy student would try.

import { forGroup } from '../src/pages/live/setup.ts';

const degrees = (radians: number) => Math.round((radians * 180) / Math.PI);
/** Anticlockwise from the nose, seen from above. */
const heading = ([x, y]: number[]) => degrees(Math.atan2(-x, y));
const each = (values, make) => values.flatMap(make);

const cleaning = each([20, 13, 16], (hz) =>
  [70, 400, 50].map((limit) => ({ 'Bad channels': 'FC6', 'Low-pass': hz, 'Rejection limit': limit })),
);

/** From the group's simulation. Where noise decides, there are several to try, and the first serves group 0. */
const SOLUTIONS = {
  'scatter-the-cells': ({ sources: [{ amplitude_nam }] }) =>
    [0, 2, 4, 6, 8, 10]
      .flatMap((off) => [-off, off])
      .map((more) => ({ Scatter: degrees(Math.acos(40 / amplitude_nam - 1)) + more })),
  'silence-a-sulcus': ({ sources: [wall] }) => ({
    'Second wall’s strength': wall.amplitude_nam,
    'Its angle to the first': 180,
  }),
  'silent-source': ({ sources: [{ position_mm: at }] }) => ({
    'Tip forwards': degrees(Math.acos(at[2] / Math.hypot(...at))),
    'Swing to the left': heading(at),
  }),
  'deep-or-weak': () =>
    each([61, 59, 57, 55], (depth) => [110, 100, 92].map((Strength) => ({ 'Depth under the scalp': depth, Strength }))),
  'not-a-sphere': () => ({ 'Centre, forwards': 28, 'Centre, upwards': 55 }),
  'guess-the-skull': ({ head }) => ({ 'Model’s skull conductivity': head.shells.conductivities_s_m[1] }),
  'average-it': ({ brain_noise }) =>
    [1, 1.1, 0.9, 1.2, 1.3].map((share) => ({ Trials: Math.round(share * (2 * brain_noise.amplitude_nam) ** 2) })),
  'clean-it': () => cleaning,
  'shut-it-out': () =>
    each([5, 6], (outer) => [5, 4, 7, 6].map((inner) => ({ 'Inner order': inner, 'Outer order': outer }))),
  'quiet-window': () => [0, -200].map((end) => ({ 'Noise window’s start': -400, 'Noise window’s end': end })),
  'forge-a-field': ({ sources: [deep] }) => ({
    'Side of the square': 25,
    'Strength of each': 0.18 * deep.amplitude_nam,
  }),
  'read-the-map': ({ sources: [hidden] }) => ({
    'To the right': hidden.position_mm[0],
    Forwards: hidden.position_mm[1],
    'Turn to the left': heading(hidden.orientation),
  }),
  'fool-the-fit': () =>
    each([38, 40, 36], (apart) => [22, 16].map((by) => ({ 'Distance between the two': apart, 'Sink both by': by }))),
  'search-less': () => [10, 16].map((kept) => ({ Levels: kept > 10 ? 5 : 4, 'Points kept': kept })),
  'depth-bias': () => [1, 0.5, 2, 0.32, 4].map((Regularisation) => ({ Method: 'sLORETA', Regularisation })),
  regularise: () => [0.5, 0.63].map((Regularisation) => ({ Regularisation })),
  'count-the-sources': () => ({ 'Window’s end': 380, 'Patterns kept': 3 }),
  'project-it': () => ({ 'Patterns kept': 3, Regularisation: 0.025 }),
  'out-of-step': ({ sources: [first] }) => ({ 'Phase of source 2': first.waveform.phase_deg + 90 }),
  'place-a-null': ({ sources: [{ position_mm: a }, { position_mm: b }] }) => ({
    'Null 1, x': a[0],
    'Null 1, y': a[1],
    'Null 2, x': b[0],
    'Null 2, y': b[1],
  }),
  'dig-it-out': () => ({ Filter: 'Adaptive', 'Time courses to remove': 3 }),
  'find-the-rhythm': ({ sources: [{ waveform }] }) => ({
    'Window’s centre': waveform.center_ms,
    'Band’s centre': waveform.frequency_hz,
  }),
  'prove-a-link': ({ sources: [first] }) => ({ Lag: first.waveform.lag_deg + 90, 'Distance between the places': 100 }),
  'part-the-pair': () => [1, 0.63, 1.6].map((Regularisation) => ({ Method: 'Beamformer', Regularisation })),
  'unknown-recording': () =>
    [330, 250].map((ms) => ({ 'Bad channels': 'FC6', 'Window’s centre': ms, 'Band’s centre': 20 })),
};

export function solutionsOf(exercise, group = 0) {
  return [SOLUTIONS[exercise.id](forGroup(exercise, exercise.varies, group).scenario.simulation)].flat();
}

const middle = ({ range: [low, high], step }) =>
  step > 0 ? Math.round((low + high) / 2 / step) * step : Number(Math.sqrt(low * high).toPrecision(2));

/**
 * With each option of each menu: nothing else; any one slider at an end or in the middle; all sliders in the middle; and
 * all at any of their ends.
 * Also any number of a goal, typed into any slider.
 */
export function lazyRoutes({ knobs, goals }) {
  const sliders = knobs.filter(({ kind }) => kind === 'slider');
  const stops = [({ range }) => range[0], ({ range }) => range[1], middle];
  const slid = [
    {},
    ...each(stops, (stop) => sliders.map((knob) => ({ [knob.label]: stop(knob) }))),
    Object.fromEntries(sliders.map((knob) => [knob.label, middle(knob)])),
    ...sliders.reduce(
      (all, { label, range }) => each(all, (moves) => range.map((end) => ({ ...moves, [label]: end }))),
      [{}],
    ),
  ];
  const chosen = knobs
    .filter(({ kind }) => kind === 'menu')
    .reduce(
      (all, { label, options }) => each(all, (moves) => options.map(({ name }) => ({ ...moves, [label]: name }))),
      [{}],
    );
  const typed = each(goals, ({ value }) =>
    sliders.filter(({ range }) => value > range[0] && value < range[1]).map(({ label }) => ({ [label]: value })),
  );
  const routes = [...each(chosen, (options) => slid.map((moves) => ({ ...options, ...moves }))), ...typed];
  return [...new Map(routes.map((moves) => [JSON.stringify(moves), moves])).values()];
}
