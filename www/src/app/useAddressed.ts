import { type Signal, signal } from '@preact/signals';
import { useLayoutEffect, useState } from 'preact/hooks';
import { visit } from './address.ts';
import { shapedLike } from './shape.ts';

/** Text stands as it is, and a list without its brackets. */
const written = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify([value].flat()).slice(1, -1);

function read(text: string | null, usual: unknown): unknown {
  if (text === null || typeof usual === 'string') return text;
  try {
    return JSON.parse(Array.isArray(usual) ? `[${text}]` : text);
  } catch {
    return usual;
  }
}

/** State that the address holds, each key under its name while it differs from `usual`. `mend` checks what was read. */
export function useAddressed<T extends object>(usual: T, mend = (given: T): T => given): Signal<T> {
  const [here] = useState(() => visit.peek());
  const each = <U>(value: (name: string, ofUsual: unknown) => U): Record<string, U> =>
    Object.fromEntries(Object.entries(usual).map(([name, part]) => [name, value(name, part)]));
  const [state] = useState(() => {
    const given = each((name, part) => read(here.get(name), part));
    return signal(mend(shapedLike(usual, given)));
  });
  useLayoutEffect(() => {
    const stop = state.subscribe((now) => {
      const text = (name: string): string => written(now[name as keyof T]);
      here.amend(each((name, part) => (text(name) === written(part) ? null : text(name))));
    });
    return () => {
      stop();
      here.amend(each(() => null));
    };
  }, []);
  return state;
}
