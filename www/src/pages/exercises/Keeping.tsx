// What becomes of a student's answers.

import type { JSX } from 'preact';
import { isInForeignFrame } from '../../app/frame.ts';
import { complain, notice } from '../../app/notice.ts';
import { askToPersist, isStoring } from '../../app/storage.ts';
import { changeStudent, group, otherGroups, student, takeAttempts } from './progress.ts';
import { readProgress, saveProgress } from './progressFile.ts';

async function restore(file: File): Promise<void> {
  const [saved, own] = [await readProgress(file), student.peek()];
  const isAnothers = saved.student.name && own.name && saved.student.name !== own.name;
  if (isAnothers && !confirm(`This is the progress of ${saved.student.name}. Add it to that of ${own.name}?`)) return;
  askToPersist();
  takeAttempts(saved.attempts);
  changeStudent({ name: own.name || saved.student.name, group: saved.student.group || own.group });
  notice.value = { text: `Restored. Exercises in the file: ${Object.keys(saved.attempts).length}.` };
}

function pickProgress(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () => input.files?.[0] && restore(input.files[0]).catch(complain);
  input.click();
}

/** Says so before the student has written anything, if answers are or may be lost. */
export function StorageWarning(): JSX.Element | null {
  const risk = !isStoring.value
    ? 'This browser will not store your answers, so they are lost when you reload or leave.'
    : isInForeignFrame() &&
      'Inside another site’s page, your answers are stored apart from Dipolab’s own, and some browsers forget them when closed.';
  if (!risk) return null;
  return (
    <p class="notes storage" role="status">
      {risk} Save your progress as a file to keep them.
    </p>
  );
}

export function KeepProgress(): JSX.Element {
  return (
    <p class="hint keep-progress">
      <span>
        Your answers stay in this browser, and Safari may erase them after a week without a visit. A file keeps them,
        and takes them to another device.
      </span>
      <span class="buttons">
        <button type="button" onClick={saveProgress}>
          Save my progress
        </button>
        <button type="button" onClick={pickProgress}>
          Restore from a file
        </button>
      </span>
    </p>
  );
}

export function GroupNote(): JSX.Element | null {
  const others = group.value === student.value.group ? otherGroups() : [];
  const kept = others.map((other) => (other > 0 ? `group ${other}` : 'no group')).join(' and ');
  if (group.value === 0 && !kept) return null;
  return (
    <p class="hint">
      {group.value > 0 && `The exercises have the numbers of group ${group.value}. `}
      {kept && (
        <>
          Your answers for {kept} are kept apart. To see them, change the number at the foot of{' '}
          <a href="#/course">the course</a>.
        </>
      )}
    </p>
  );
}
