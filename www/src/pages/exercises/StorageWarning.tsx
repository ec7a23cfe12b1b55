import type { JSX } from 'preact';
import { isInForeignFrame } from '../../app/frame.ts';
import { isStoring, student } from './progress.ts';

/** Says so before the student has written anything, if answers are or may be lost. */
export function StorageWarning(): JSX.Element | null {
  const risk = !isStoring.value
    ? 'This browser will not store your answers, so they are lost when you reload or leave.'
    : isInForeignFrame() &&
      'Inside another site’s page, your answers are stored apart from Dipolab’s own, and some browsers forget them when closed.';
  if (!risk) return null;
  return (
    <p class="notes storage" role="status">
      {risk} Save an exercise’s report to keep them.
    </p>
  );
}

export function GroupNote(): JSX.Element | null {
  const { group } = student.value;
  return group > 0 ? <p class="hint">The exercises have the numbers of group {group}.</p> : null;
}
