import { type Signal, signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** Whether a message stands in place of the page. */
export const inTrouble: Signal<boolean> = signal(false);

interface Props {
  title: string;
  children: ComponentChildren;
  retry?: () => void;
}

export function Trouble({ title, children, retry }: Props): JSX.Element {
  useLayoutEffect(() => {
    inTrouble.value = true;
    return () => {
      inTrouble.value = false;
    };
  }, []);
  return (
    <div class="page narrow" role="alert">
      <h1>{title}</h1>
      <p>
        {children}{' '}
        {retry && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )}
      </p>
    </div>
  );
}
