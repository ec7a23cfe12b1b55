import { type Signal, signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** Whether a message stands in place of the page. */
export const inTrouble: Signal<boolean> = signal(false);

export function Trouble({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  useLayoutEffect(() => {
    inTrouble.value = true;
    return () => {
      inTrouble.value = false;
    };
  }, []);
  return (
    <div class="page narrow" role="alert">
      <h1>{title}</h1>
      <p>{children}</p>
    </div>
  );
}
