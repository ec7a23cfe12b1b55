// Sketches for the cards, 240 by 120. They show an idea, and are no results. door.css has their inks.

import type { JSX } from 'preact';

const count = (length: number): number[] => [...Array(length).keys()];
const bump = (t: number, at: number, width: number): number => Math.exp(-(((t - at) / width) ** 2));
const jitter = (t: number): number => Math.sin(211 * t) * Math.sin(97 * t + 1) + 0.5 * Math.sin(389 * t);

/** `height` gets a time from 0 to 1. */
function trace(ink: string, [left, right]: [number, number], y: number, height: (t: number) => number): JSX.Element {
  const point = (step: number): string =>
    `${(left + ((right - left) * step) / 100).toFixed(1)},${(y - height(step / 100)).toFixed(1)}`;
  return <polyline class={ink} points={count(101).map(point).join(' ')} />;
}

function glow(ink: string, x: number, y: number, size = 1): JSX.Element {
  return (
    <g class={`glow ${ink}`}>
      {[4, 8, 12, 17].map((radius) => (
        <circle key={radius} cx={x} cy={y} r={radius * size} />
      ))}
    </g>
  );
}

const fromAbove = (x: number): JSX.Element => (
  <g class="head">
    <path d={`M${x - 8} 17l8-10 8 10`} />
    <ellipse cx={x} cy={63} rx={41} ry={47} />
  </g>
);

const fromTheSide = (x: number): JSX.Element => (
  <g transform={`translate(${x - 60} 0)`}>
    <path class="head" d="M48 120l-2-12q-18 5-22-1t-2-20l-8-4 8-20C18 30 40 16 64 16s44 18 42 44q-2 18-14 32l2 28" />
    <path class="soft" d="M29 54q2-28 35-30 34 2 35 32-2 16-20 15-14 7-28 0-2-8-12-8-10-1-10-9z" />
  </g>
);

const GRADES = '002101310012203100123012';

export const PICTURES = {
  coherent: (
    <>
      {fromAbove(66)}
      {glow('warm', 45, 60)}
      {glow('cool', 87, 66)}
      {trace('warm', [128, 222], 42, (t) => 13 * Math.sin(25 * t))}
      {trace('cool', [128, 222], 82, (t) => 13 * Math.sin(25 * t))}
    </>
  ),
  eigenspace: (
    <>
      {trace('plain', [20, 220], 40, (t) => 16 * Math.sin(22 * t) * bump(t, 0.5, 0.2) + 10 * jitter(t))}
      {trace('cool', [20, 220], 88, (t) => 20 * Math.sin(22 * t) * bump(t, 0.5, 0.2))}
    </>
  ),
  depth: (
    <>
      {fromTheSide(64)}
      {glow('warm', 84, 33, 0.6)}
      {glow('cool', 62, 60, 0.9)}
      {trace('warm', [128, 222], 36, (t) => 9 * Math.sin(60 * t))}
      {trace('cool', [128, 222], 96, (t) => 32 * bump(t, 0.5, 0.15))}
    </>
  ),
  linked: (
    <>
      {fromAbove(120)}
      {glow('warm', 98, 62, 0.9)}
      {glow('cool', 142, 62, 0.9)}
      <path class="plain" d="M102 46q18-18 36 0m-8-2 8 2-1-8" />
      {trace('warm', [12, 70], 62, (t) => 13 * Math.sin(14 * t) * Math.sin(5 * t + 1))}
      {trace('cool', [170, 228], 62, (t) => 13 * Math.sin(14 * t - 2) * Math.sin(5 * t))}
    </>
  ),
  spheres: (
    <>
      {fromTheSide(120)}
      <circle class="warm dashed" cx={111} cy={52} r={29} />
      <circle class="cool dashed" cx={131} cy={54} r={35} />
      <circle class="warm solid" cx={89} cy={33} r={5} />
      <circle class="cool solid" cx={158} cy={32} r={5} />
    </>
  ),
  arena: (
    <>
      {[...GRADES].map((grade, cell) => (
        <rect
          key={cell}
          class={grade < '2' ? 'cool solid' : 'warm solid'}
          opacity={'03'.includes(grade) ? 0.85 : 0.3}
          x={32 + 30 * (cell % 6)}
          y={16 + 23 * Math.floor(cell / 6)}
          width={26}
          height={19}
          rx={4}
        />
      ))}
    </>
  ),
  game: (
    <>
      {fromAbove(120)}
      {glow('warm', 103, 48, 1.1)}
      {glow('cool', 137, 80, 1.1)}
      <text x={120} y={75}>
        ?
      </text>
    </>
  ),
  workbench: (
    <>
      {fromTheSide(72)}
      {glow('warm', 80, 42)}
      {[52, 18, 36].map((value, row) => (
        <g key={value}>
          <path class="plain" d={`M146 ${36 + 24 * row}h72`} />
          <circle class="cool solid" cx={150 + value} cy={36 + 24 * row} r={6} />
        </g>
      ))}
    </>
  ),
  course: (
    <>
      {fromTheSide(62)}
      {glow('warm', 70, 42, 0.8)}
      <path class="plain" d="M116 60h26m-7-6 7 6-7 6" />
      {[12, -16, 8].map((size, row) => trace('cool', [154, 228], 34 + 26 * row, (t) => size * bump(t, 0.5, 0.12)))}
    </>
  ),
  exercise: (
    <>
      <path class="plain dashed" d="M24 40h192" />
      {trace('cool', [24, 190], 100, (t) => 66 * t * t + 6 * Math.sin(16 * t) * (1 - t))}
      <circle class="warm solid" cx={190} cy={34} r={7} />
    </>
  ),
  file: (
    <>
      <path class="head" d="M40 18h42l18 18v66H40zM82 18v18h18" />
      {count(3).map((row) => trace('cool', [48, 92], 54 + 16 * row, (t) => 4 * jitter(t / 5 + row)))}
      <path class="plain" d="M110 60h22m-7-6 7 6-7 6" />
      {fromAbove(184)}
      {glow('warm', 198, 84)}
    </>
  ),
  traces: (
    <>
      {count(4).map((row) =>
        trace(row === 2 ? 'warm' : 'cool', [20, 220], 36 + 22 * row, (t) => {
          const blink = (22 * bump(t, 0.3, 0.04)) / (1 + 2 * row);
          return blink + (row === 2 ? 7 : 2.5) * jitter(t / 2 + row);
        }),
      )}
    </>
  ),
} satisfies Record<string, JSX.Element>;
