import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { asFailure } from '../lab/failure.ts';
import { loadWasm } from '../lab/wasm.ts';
import { readLink } from './links.ts';
import { complain } from './notice.ts';
import { route } from './router.ts';
import { Trouble } from './Trouble.tsx';

interface Opening {
  /** Hears the content of the address, if it has any. It may throw. */
  open: (content: Record<string, unknown>) => void;
  /** Runs before that, with or without content. */
  first?: () => void;
}

/** Gives what to show in place of the page until its link is open, and then null. */
export function useLink({ open, first }: Opening): JSX.Element | null {
  const { query } = route.value;
  const code = query.get('s');
  const [opened, unreachable] = [useSignal<URLSearchParams | null>(null), useSignal('')];
  const mustWait = Boolean(first) || code !== null;
  const read = async (): Promise<void> => {
    try {
      first?.();
      if (code !== null) open(await readLink(code));
    } catch (thrown) {
      complain(thrown, 'Your own work is as it was.');
    }
    opened.value = query;
  };
  const attempt = (): void => {
    unreachable.value = '';
    if (!mustWait) return;
    loadWasm().then(read, (thrown) => {
      unreachable.value = asFailure(thrown).message;
    });
  };
  useLayoutEffect(attempt, [query]);

  if (!mustWait || opened.value === query) return null;
  if (!unreachable.value) return <p class="page narrow loading">Loading…</p>;
  return (
    <Trouble title="This page could not be loaded" retry={attempt}>
      {unreachable.value}
    </Trouble>
  );
}
