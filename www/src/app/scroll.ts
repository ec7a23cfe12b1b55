// Back and a reload return to the place on the page. The browser cannot do that, since the page grows as it loads.

import { visit } from './address.ts';

export function keepScrollPosition(): void {
  history.scrollRestoration = 'manual';
  let placedAt = 0;
  const growing = new ResizeObserver(() => {
    scrollTo(0, visit.peek().scroll);
    placedAt = scrollY;
  });
  visit.subscribe(({ scroll }) => {
    growing.disconnect();
    scrollTo(0, 0);
    placedAt = 0;
    if (scroll > 0) growing.observe(document.documentElement);
  });
  addEventListener('scroll', () => {
    if (scrollY === placedAt) return;
    growing.disconnect();
    placedAt = scrollY;
    visit.peek().scrolledTo(scrollY);
  });
}
