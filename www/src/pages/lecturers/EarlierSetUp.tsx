import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { completeScenario } from '../../../wasm/dipolab.js';
import { watchActivity } from '../../app/activity.ts';
import { makeLink } from '../../app/links.ts';
import { sortedText } from '../../app/shape.ts';
import { contentOf } from '../workbench/linking.ts';
import { work } from '../workbench/state.ts';
import { draft, setUp } from './draft.ts';

function linkIfOther(): string | null {
  const [earlier, now] = [setUp.peek(), contentOf(work.peek())];
  try {
    const [from, to] = [earlier, now].map((content) => sortedText(completeScenario(content?.scenario ?? null)));
    return draft.peek().title && from !== to ? makeLink('/workbench', earlier, { writing: 'true' }) : null;
  } catch {
    return null;
  }
}

/** Keeps the draft's set-up, and offers it if the workbench has been used for something else since. */
export function EarlierSetUp(): JSX.Element | null {
  const [link] = useState(linkIfOther);
  useLayoutEffect(() => {
    const hasActed = watchActivity();
    return effect(() => {
      const [current] = [work.value, draft.value];
      if (!link || hasActed()) queueMicrotask(() => setUp.update(() => contentOf(current)));
    });
  }, []);
  if (!link) return null;
  return (
    <p class="notes" role="status">
      This draft was written with another set-up than the workbench has now. <a href={link}>Bring that back</a>.
    </p>
  );
}
