import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Its children are a summary, and what opens over the page. Escape closes it, and so does a click outside or on a choice. */
export function Menu({ class: kind, children }: { class?: string; children: ComponentChildren }): JSX.Element {
  const menu = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    const close = (event: Event): void => {
      const [details, target] = [menu.current, event.target as Element];
      if (!details?.open) return;
      const isInside = details.contains(target);
      if (event instanceof KeyboardEvent) {
        if (event.key !== 'Escape') return;
        if (isInside) details.querySelector('summary')?.focus();
      } else if (isInside && (event.type !== 'click' || !target.closest('button'))) return;
      details.open = false;
    };
    const listening = new AbortController();
    for (const event of ['keydown', 'pointerdown', 'click'])
      addEventListener(event, close, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <details class={kind} ref={menu}>
      {children}
    </details>
  );
}
