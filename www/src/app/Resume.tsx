import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { watchActivity } from './activity.ts';
import { visit } from './address.ts';
import { Kept } from './storage.ts';

/** By path, the query that a page had when it was last changed. */
const lastQueries = new Kept('last', (stored): Record<string, unknown> => ({ ...Object(stored) }));

/** For a page whose plain address always opens at its start. It offers the settings of the last visit. */
export function Resume(): JSX.Element | null {
  const [{ path, query }] = useState(() => visit.peek());
  useLayoutEffect(() => {
    const hasActed = watchActivity();
    return query.subscribe((now) => hasActed() && lastQueries.update((old) => ({ ...old, [path]: String(now) })));
  }, []);
  const last = lastQueries.value[path];
  if (!last || String(query.value)) return null;
  return <a href={`#${path}?${last}`}>Go on with your last settings.</a>;
}
