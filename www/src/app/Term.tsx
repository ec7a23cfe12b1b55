import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { type Entry, GLOSSARY } from './glossary.ts';

function Term({ entry, kind, children }: { entry: Entry; kind: string; children: ComponentChildren }): JSX.Element {
  const id = useId();
  return (
    <>
      <button type="button" class={kind} popovertarget={id}>
        {children}
      </button>
      <span id={id} popover="auto" class="definition">
        <strong>{entry.term}.</strong> {entry.meaning} <a href="#/glossary">Glossary</a>
      </span>
    </>
  );
}

/** Plain text, in which the first use of each term opens its meaning. */
export function Glossed({ text }: { text: string }): JSX.Element {
  const found = GLOSSARY.flatMap((entry) => {
    const match = entry.pattern.exec(text);
    return match ? [{ entry, start: match.index, end: match.index + match[0].length }] : [];
  }).sort((a, b) => a.start - b.start);
  const parts: ComponentChildren[] = [];
  let done = 0;
  for (const { entry, start, end } of found) {
    if (start < done) continue;
    parts.push(
      text.slice(done, start),
      <Term key={entry.term} entry={entry} kind="term">
        {text.slice(start, end)}
      </Term>,
    );
    done = end;
  }
  return <>{[...parts, text.slice(done)]}</>;
}

/** A question mark for a control whose label has a term in it. */
export function Help({ label }: { label: string }): JSX.Element | null {
  const entry = GLOSSARY.find(({ pattern }) => pattern.test(label));
  if (!entry) return null;
  return (
    <Term entry={entry} kind="help">
      <span aria-hidden="true">?</span>
      <span class="unseen">What is “{entry.term}”?</span>
    </Term>
  );
}
