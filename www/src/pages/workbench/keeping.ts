// Which work is on the bench. The address decides. A plain one opens what was last changed, in this tab if it can.

import { useLayoutEffect } from 'preact/hooks';
import { watchActivity } from '../../app/activity.ts';
import { visit } from '../../app/address.ts';
import { type Content, codeOf } from '../../app/links.ts';
import { complain, notice } from '../../app/notice.ts';
import { sortedText } from '../../app/shape.ts';
import { isStoring, Kept } from '../../app/storage.ts';
import { withExample } from './ExamplePicker.tsx';
import { EXAMPLES } from './examples.ts';
import { amend, step } from './history.ts';
import { contentOf, withContent } from './linking.ts';
import { openExample } from './openFiles.ts';
import { type Work, work } from './state.ts';

const stored = new Kept('work', (content) => content as Content | undefined);
let isRestored = false;
let hasWarned = false;
/** The person's own, unlike a link that they have only looked at. */
let own: Work | undefined;

function restore(): void {
  isRestored = true;
  const content = stored.peek();
  try {
    if (content !== undefined || stored.isUnreadable) own = withContent(work.peek(), Object(content));
    if (own) amend(own);
  } catch {
    stored.setAside();
    complain('The work stored in this browser is damaged or from a newer version.', 'It has been set aside.');
  }
}

/** Undo brings back what was there. */
function show(next: Work): void {
  if (sortedText(contentOf(next)) !== sortedText(contentOf(work.peek()))) step(next);
}

function openExampleNamed(name: string): void {
  const example = Object.entries(EXAMPLES).find(([id]) => id === name)?.[1];
  if (example) show(withExample(work.peek(), example));
  else if (name === 'recording') void openExample();
  else complain(`There is no example “${name}”.`, 'Choose one in the settings.');
}

/** Needs the wasm module. */
export function arrive(content: Content | null): void {
  if (!isRestored) restore();
  const example = visit.peek().get('example');
  if (content) show(withContent(work.peek(), content));
  else if (example !== null) openExampleNamed(example);
  else if (own && visit.peek().get('s') === null) show(own);
  if (typeof content?.arena_mm === 'number')
    notice.value = {
      text: `This is one of the runs in the arena’s cell. The cell’s ${content.arena_mm.toFixed(0)} mm is the mean of their matched errors.`,
    };
}

function keep(current: Work): void {
  own = current;
  stored.update(() => ({ ...contentOf(current) }));
}

function warnOnce(): void {
  if (isStoring.peek() || hasWarned || notice.peek()) return;
  hasWarned = true;
  notice.value = {
    text: 'This browser will not store your work. Bookmark the address, which holds it, or save the scenario.',
  };
}

/** Writes each change to the address. Merely looking at a link does not replace the stored work, but a draft does. */
export function useKeeping(isWriting: boolean): void {
  useLayoutEffect(() => {
    if (isWriting) keep(work.peek());
  }, [isWriting]);
  useLayoutEffect(() => {
    const [here, hasActed] = [visit.peek(), watchActivity()];
    // A link stays as it came until there is a change, also one that could not be opened.
    let written = (here.get('s') ?? here.get('example')) === null ? undefined : work.peek();
    return work.subscribe((now) => {
      if (now !== written) {
        written = now;
        if (hasActed()) keep(now);
        here.amend({ s: codeIfShort(contentOf(now)), example: null });
      }
      warnOnce();
    });
  }, []);
}

/** Work that is too large for a link has the plain address, and so comes from storage. */
function codeIfShort(content: unknown): string | null {
  try {
    return codeOf(content);
  } catch {
    return null;
  }
}
