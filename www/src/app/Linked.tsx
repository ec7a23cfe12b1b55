import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { asFailure } from '../lab/failure.ts';
import { loadWasm } from '../lab/wasm.ts';
import { visit } from './address.ts';
import { type Content, readLink } from './links.ts';
import { complain } from './notice.ts';
import { Trouble } from './Trouble.tsx';

interface Props<T> {
  /** Gets the content of the address. If there is none, or it throws for that, it gets null. */
  open: (content: Content | null) => T;
  children: (opened: T) => JSX.Element;
}

/** Shows a page once the wasm module has come, which reads links and stored work, and its link is open. */
export function Linked<T>({ open, children }: Props<T>): JSX.Element {
  const [opened, unreachable] = [useSignal<{ as: T } | null>(null), useSignal('')];
  const here = visit.peek();
  const read = async (): Promise<void> => {
    const code = here.get('s');
    const reading = code === null ? null : readLink(code);
    await reading?.catch(() => {});
    if (visit.peek() !== here) return;
    try {
      opened.value = { as: open(await reading) };
    } catch (thrown) {
      opened.value = { as: open(null) };
      complain(thrown, 'Your own work is as it was.');
    }
  };
  const attempt = (): void => {
    unreachable.value = '';
    loadWasm().then(read, (thrown) => {
      unreachable.value = asFailure(thrown).message;
    });
  };
  useLayoutEffect(attempt, []);

  if (opened.value) return children(opened.value.as);
  if (!unreachable.value) return <p class="page narrow loading">Loading…</p>;
  return (
    <Trouble title="This page could not be loaded" retry={attempt}>
      {unreachable.value}
    </Trouble>
  );
}
