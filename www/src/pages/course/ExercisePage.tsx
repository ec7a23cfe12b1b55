import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { route } from '../../app/router.ts';
import { Trouble } from '../../app/Trouble.tsx';
import { useLink } from '../../app/useLink.tsx';
import { ExerciseBench, ExerciseView } from '../exercises/ExerciseView.tsx';
import type { Listed } from '../exercises/exercise.ts';
import { parseExercise } from '../exercises/parse.ts';
import { student } from '../exercises/progress.ts';
import { GroupNote, StorageWarning } from '../exercises/StorageWarning.tsx';
import { LineContext, useLine } from '../live/line.ts';
import { builtInExercise, LESSONS } from './lessons/index.ts';

function Alone({ exercise }: { exercise: Listed }): JSX.Element {
  const line = useLine();
  const number = 1 + LESSONS.findIndex(({ exercises }) => exercises.includes(exercise));
  // A recording may fail to come, and the workbench cannot stand without it.
  const isWhole = exercise.figures.length === 0 && !exercise.scenario.data;
  return (
    <LineContext.Provider value={line}>
      {isWhole ? (
        <ExerciseBench exercise={exercise} isBuiltIn={number > 0} />
      ) : (
        <div class="page lesson">
          <header>
            {number > 0 && (
              <a class="kicker" href={`#/course/${number}`}>
                From lesson {number}: {LESSONS[number - 1]?.title}
              </a>
            )}
            <h1>{exercise.title}</h1>
            <GroupNote />
          </header>
          <StorageWarning />
          <ExerciseView exercise={exercise} isBuiltIn={number > 0} />
        </div>
      )}
    </LineContext.Provider>
  );
}

/** A built-in exercise by its id, or a lecturer's from the link. */
export function ExercisePage(): JSX.Element {
  const { path, query } = route.value;
  const shared = useSignal<{ query: URLSearchParams; exercise: Listed } | null>(null);
  const waiting = useLink({
    open: (content) => {
      // A link ends with the checksum and the length of its content.
      shared.value = { query, exercise: { ...parseExercise(content), id: `link ${query.get('s')?.slice(-16)}` } };
    },
    // A built-in exercise has no content in its address, but reading the stored answers needs the wasm module too.
    first: () => {},
  });
  if (waiting) return waiting;
  const exercise =
    builtInExercise(path.replace('/exercises/', '')) ?? (shared.value?.query === query && shared.value.exercise);
  if (!exercise)
    return (
      <Trouble title="This exercise cannot be opened">
        Choose one from <a href="#/exercises">the list</a>, or ask for the link again.
      </Trouble>
    );
  return <Alone key={`${exercise.id} ${student.value.group}`} exercise={exercise} />;
}
