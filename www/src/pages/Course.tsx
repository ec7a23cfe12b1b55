// An order in which to take the demonstrations, the papers and the exercises.

import type { JSX } from 'preact';
import { Glossed } from '../app/Term.tsx';
import { EXERCISES } from './exercises/library.ts';
import { attemptAt } from './exercises/progress.ts';

interface Week {
  title: string;
  text: string;
  /** Each path, and what to do there. */
  look: Record<string, string>;
  exercises: string[];
}

const WEEKS: Week[] = [
  {
    title: 'What MEG and EEG see',
    text: 'A patch of active cortex acts as a dipole. EEG reads the voltage that it puts on the scalp, and MEG the magnetic field around the head.',
    look: { '/': 'Drag and tilt a current', '/workbench?example=vision': 'See a visual response in EEG' },
    exercises: ['silent-source', 'not-a-sphere'],
  },
  {
    title: 'Signal and noise',
    text: 'The brain’s signals are far weaker than blinks, heartbeat and mains. Averaging and signal space separation bring them out.',
    look: {
      '/workbench?example=recording': 'Follow a raw recording to its average',
      '/study/deep-sss': 'Split a field by depth',
    },
    exercises: ['average-it', 'shut-it-out', 'dig-it-out'],
  },
  {
    title: 'Finding one source',
    text: 'Try a dipole at every place, and keep the one with the best goodness of fit.',
    look: {
      '/exercises/hidden': 'Find a hidden source yourself',
      '/study/eeg-contrast': 'See what the head model changes',
    },
    exercises: ['search-less'],
  },
  {
    title: 'Many sources at once',
    text: 'Countless currents explain the same data, so a method needs a prior. Minimum norm takes the weakest current that fits.',
    look: { '/workbench?example=deep': 'Watch a deep source drift outwards', '/study/wiener': 'Compare three priors' },
    exercises: ['depth-bias', 'regularise'],
  },
  {
    title: 'Beamformers',
    text: 'A beamformer listens to one place and silences all others. It is sharp, and easily upset.',
    look: {
      '/workbench?example=rhythm': 'Map an alpha rhythm',
      '/study/eigenspace': 'Break a beamformer, and mend it',
    },
    exercises: ['project-it', 'count-the-sources'],
  },
  {
    title: 'Which method, when?',
    text: 'Coherent sources defeat a beamformer, and depth defeats minimum norm. No method wins everywhere.',
    look: { '/study/coherent': 'Cancel two sources, and bring them back', '/study/arena': 'Read the arena' },
    exercises: ['out-of-step', 'place-a-null'],
  },
];

export function Course(): JSX.Element {
  return (
    <div class="page narrow">
      <div>
        <h1>Course</h1>
        <p class="question">
          Six weeks, for anyone who has had one lecture on EEG. In each, look first and then solve. Dotted words open
          their meaning.
        </p>
      </div>
      {WEEKS.map(({ title, text, look, exercises }, week) => (
        <section key={title} class="panel prose">
          <h2>
            Week {week + 1}. {title}
          </h2>
          <p>
            <Glossed text={text} />
          </p>
          <ul class="to-do">
            {Object.entries(look).map(([path, name]) => (
              <li key={path}>
                Look: <a href={`#${path}`}>{name}</a>
              </li>
            ))}
            {EXERCISES.filter(({ id }) => exercises.includes(id)).map(({ id, title: name }) => (
              <li key={id}>
                Solve: <a href={`#/exercises/${id}`}>{name}</a>{' '}
                {attemptAt(id).solved && <span class="solved">Solved</span>}
              </li>
            ))}
          </ul>
        </section>
      ))}
    </div>
  );
}
