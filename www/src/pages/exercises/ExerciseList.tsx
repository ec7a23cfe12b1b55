import type { JSX } from 'preact';
import { EXERCISES } from './library.ts';
import { attemptAt } from './progress.ts';
import { StorageWarning } from './StorageWarning.tsx';

export function ExerciseList(): JSX.Element {
  const solved = EXERCISES.filter(({ id }) => attemptAt(id).solved).length;
  return (
    <div class="page narrow">
      <div>
        <h1>Exercises</h1>
        <p class="question">
          Predict, try it on the live simulation, and explain. You have solved {solved} of {EXERCISES.length}; your
          progress stays in this browser.
        </p>
      </div>
      <StorageWarning />
      <ul class="cards">
        {EXERCISES.map(({ id, topic, title, predict }) => (
          <li key={id}>
            <a class="panel" href={`#/exercises/${id}`}>
              <small>
                {topic} {attemptAt(id).solved && <span class="solved">Solved</span>}
              </small>
              <strong>{title}</strong>
              <span>{predict}</span>
            </a>
          </li>
        ))}
        <li>
          <a class="panel featured" href="#/exercises/hidden">
            <small>Game</small>
            <strong>Find the hidden source</strong>
            <span>Read a field map, place your guess, and see by how many millimetres you missed.</span>
          </a>
        </li>
        <li>
          <a class="panel featured" href="#/workbench">
            <small>For lecturers</small>
            <strong>Make your own</strong>
            <span>Set up anything in the workbench, press “Make an exercise”, and share the link.</span>
          </a>
        </li>
      </ul>
    </div>
  );
}
