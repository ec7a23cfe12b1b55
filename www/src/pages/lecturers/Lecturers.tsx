import type { JSX } from 'preact';
import { addressOf } from '../../app/address.ts';
import { Linked } from '../../app/Linked.tsx';
import { CopyField } from '../../app/ShareLink.tsx';
import { Marking, onDrop } from './Marking.tsx';
import { Writing } from './Writing.tsx';
import '../../styles/lecturers.css';

function Opened(): JSX.Element {
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file input
    <div class="page narrow lecturers" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
      <div>
        <h1>For lecturers</h1>
        <p class="question">
          Goals and model answers are all in the browser, so use the exercises for practice and not for exams. Each
          group of a class gets its own numbers from a link that ends in its number: see{' '}
          <a href="#/course/1?preview=3">lesson 1 as group 3 does</a>.
        </p>
        <CopyField label="The link for group 3" text={addressOf('/course', { group: '3' })} />
      </div>
      <Marking />
      <Writing />
    </div>
  );
}

export function Lecturers(): JSX.Element {
  return <Linked open={() => null}>{() => <Opened />}</Linked>;
}
