import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  label?: string;
  children: ComponentChildren;
}

/** A page's controls: beside the figures, or on a phone a sheet that rises under them. */
export function Sheet({ label = 'Settings', children }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const toggle = (): void => {
    setOpen(!isOpen);
    // From the top of the page, the first figure comes up into the room that is left.
    const first = document.querySelector('.content .figure');
    if (!isOpen && first && first.getBoundingClientRect().top > 0) first.scrollIntoView({ block: 'start' });
  };
  return (
    <aside class="sidebar" aria-label={label} data-open={isOpen}>
      <button type="button" class="sheet-bar" aria-expanded={isOpen} onClick={toggle}>
        {label}
      </button>
      <div class="sheet-body" onFocusIn={() => setOpen(true)}>
        {children}
      </div>
    </aside>
  );
}
