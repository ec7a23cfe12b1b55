import type { JSX } from 'preact';
import { KeepProgress, StorageWarning } from '../exercises/Keeping.tsx';
import { attemptAt } from '../exercises/progress.ts';
import { EXERCISES, LESSONS } from './lessons/index.ts';

export function ExerciseList(): JSX.Element {
  const solved = EXERCISES.filter(({ id }) => attemptAt(id).solved).length;
  return (
    <div class="page narrow">
      <div>
        <h1>Exercises</h1>
        <p class="question">
          Predict, try it on the live simulation, and explain. You have solved {solved} of {EXERCISES.length}.
        </p>
      </div>
      <KeepProgress />
      <StorageWarning />
      <ul class="cards">
        {LESSONS.flatMap((lesson, index) =>
          lesson.exercises.map(({ id, title, predict }) => (
            <li key={id}>
              <a class="panel" href={`#/exercises/${id}`}>
                <small>
                  Lesson {index + 1}: {lesson.title} {attemptAt(id).solved && <span class="solved">Solved</span>}
                </small>
                <strong>{title}</strong>
                <span>{predict}</span>
              </a>
            </li>
          )),
        )}
        <li>
          <a class="panel featured" href="#/exercises/hidden">
            <small>Game</small>
            <strong>Find the hidden source</strong>
            <span>Read a field map, place your guess, and see by how many millimetres you missed.</span>
          </a>
        </li>
        <li>
          <a class="panel featured" href="#/lecturers">
            <small>For lecturers</small>
            <strong>Write and mark</strong>
            <span>Write exercises, chain them into a lesson, and read a class’s reports as one table.</span>
          </a>
        </li>
      </ul>
    </div>
  );
}
