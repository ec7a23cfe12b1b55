import type { JSX } from 'preact';
import { CopyField } from '../../app/ShareLink.tsx';

export function MadeLink({ noun, link }: { noun: 'Exercise' | 'Lesson'; link: string }): JSX.Element {
  return (
    <>
      <a class="button" href={link} target="_blank" rel="noreferrer">
        Try it as a student
      </a>
      <CopyField label={`${noun} link`} text={link} />
      <CopyField
        label="Frame for a course page"
        text={`<iframe src="${link}" title="Dipolab ${noun.toLowerCase()}" width="100%" height="900" allow="fullscreen; clipboard-write"></iframe>`}
      />
      <p class="hint">
        The link is the {noun.toLowerCase()}, so keep it. <a href="#/lecturers">The lecturers’ page</a> opens it again
        for editing. For group 3’s own numbers, add &amp;group=3 to its end.
      </p>
    </>
  );
}
