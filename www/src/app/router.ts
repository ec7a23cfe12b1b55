import { type Signal, signal } from '@preact/signals';
import { notice } from './notice.ts';

export interface Route {
  /** Such as `/study/coherent`. */
  path: string;
  query: URLSearchParams;
}

function read(): Route {
  const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { path: path.replace(/\/+$/, '') || '/', query: new URLSearchParams(query) };
}

export const route: Signal<Route> = signal(read());

addEventListener('hashchange', () => {
  const next = read();
  if (next.path !== route.peek().path) scrollTo(0, 0);
  if (notice.peek()?.isProblem) notice.value = null;
  route.value = next;
});
