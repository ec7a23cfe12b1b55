import type { JSX } from 'preact';
import { useLink } from '../../app/useLink.tsx';
import { Marking, onDrop } from './Marking.tsx';
import { Writing } from './Writing.tsx';
import '../../styles/lecturers.css';

export function Lecturers(): JSX.Element {
  // Links and reports are read with the wasm module.
  const waiting = useLink({ open: () => {}, first: () => {} });
  if (waiting) return waiting;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file input
    <div class="page narrow lecturers" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
      <div>
        <h1>For lecturers</h1>
        <p class="question">
          Give each group of a class its own numbers with a link such as{' '}
          <a href="#/course?group=3">the course for group 3</a>. Goals and model answers are all in the browser, so use
          the exercises for practice and not for exams.
        </p>
      </div>
      <Marking />
      <Writing />
    </div>
  );
}
