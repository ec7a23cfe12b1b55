import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { type Entry, GLOSSARY } from './glossary.ts';

function Definition({ id, entry }: { id: string; entry: Entry }): JSX.Element {
  return (
    <span id={id} popover="auto" class="definition">
      <strong>{entry.term}.</strong> {entry.meaning} <a href="#/glossary">Glossary</a>
    </span>
  );
}

function Term({ entry, children }: { entry: Entry; children: ComponentChildren }): JSX.Element {
  const id = useId();
  return (
    <>
      <button type="button" class="term" popovertarget={id}>
        {children}
      </button>
      <Definition id={id} entry={entry} />
    </>
  );
}

/** The first use of each. */
function termsIn(text: string): { entry: Entry; start: number; end: number }[] {
  return GLOSSARY.flatMap((entry) => {
    const match = entry.pattern.exec(text);
    return match ? [{ entry, start: match.index, end: match.index + match[0].length }] : [];
  });
}

/** Plain text, in which the first use of each term opens its meaning, unless the `earlier` text has it. */
export function Glossed({ text, earlier = '' }: { text: string; earlier?: string }): JSX.Element {
  const found = termsIn(text).sort((a, b) => a.start - b.start || b.end - a.end);
  const parts: ComponentChildren[] = [];
  let done = 0;
  for (const { entry, start, end } of found) {
    if (start < done) continue;
    const words = text.slice(start, end);
    parts.push(
      text.slice(done, start),
      entry.pattern.test(earlier) ? (
        words
      ) : (
        <Term key={entry.term} entry={entry}>
          {words}
        </Term>
      ),
    );
    done = end;
  }
  return <>{[...parts, text.slice(done)]}</>;
}

/** A question mark for a control whose label has a term in it. It is no button element, which a lock would disable. */
export function Help({ label }: { label: string }): JSX.Element | null {
  const id = useId();
  const entry = termsIn(label).sort((a, b) => b.end - b.start - (a.end - a.start))[0]?.entry;
  if (!entry) return null;
  const show = (event: Event): void => {
    event.preventDefault();
    document.getElementById(id)?.togglePopover(true);
  };
  return (
    <>
      {/* biome-ignore lint/a11y/useSemanticElements: see above */}
      <span
        class="help"
        role="button"
        tabIndex={0}
        onClick={show}
        onKeyDown={(event) => ['Enter', ' '].includes(event.key) && show(event)}
      >
        <span aria-hidden="true">?</span>
        <span class="unseen">What is “{entry.term}”?</span>
      </span>
      <Definition id={id} entry={entry} />
    </>
  );
}
