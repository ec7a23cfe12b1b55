// The address says what is on screen. A page is made afresh from it at each visit, and writes its changes back.

import { type Signal, signal } from '@preact/signals';
import { withdrawMessages } from './notice.ts';

/** Of a run of changes, as in a drag, a few are written at once and the last when they rest: Safari allows ten a second. */
const AT_ONCE = 4;
const REST_MS = 200;

/** One stay at one entry of the browser's history. */
export class Visit {
  /** Such as `/study/coherent`. */
  readonly path: string;
  readonly query: Signal<URLSearchParams>;
  /** False after a reload, Back or Forward. */
  readonly isFirst: boolean = history.state === null;
  /** How far the page was scrolled. */
  scroll: number = Number(history.state?.scroll ?? 0);
  private written = location.hash;
  private wanted = location.hash;
  private isUnwritten = true;
  private unrested = 0;
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
    this.path = path.replace(/\/+$/, '') || '/';
    this.query = signal(new URLSearchParams(query));
    this.write();
  }

  get(name: string): string | null {
    return this.query.peek().get(name);
  }

  /** Null takes a name out. */
  amend(changes: Record<string, string | null>): void {
    if (this !== visit.peek() || Object.entries(changes).every(([name, value]) => this.get(name) === value)) return;
    this.wanted = hashOf(this.path, { ...Object.fromEntries(this.query.peek()), ...changes });
    this.query.value = new URLSearchParams(this.wanted.split('?')[1]);
    withdrawMessages('change');
    this.writeAtRest();
    if (this.unrested++ < AT_ONCE) this.write();
  }

  scrolledTo(scroll: number): void {
    this.scroll = scroll;
    this.writeAtRest();
  }

  write(): void {
    // After Back, the address is another entry's for a moment before the event that says so.
    if (!this.isUnwritten || location.hash !== this.written) return;
    try {
      history.replaceState({ scroll: this.scroll }, '', this.wanted || undefined);
      [this.written, this.isUnwritten] = [location.hash, false];
    } catch {
      setTimeout(() => this.write(), 5 * REST_MS);
    }
  }

  private writeAtRest(): void {
    this.isUnwritten = true;
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      this.unrested = 0;
      this.write();
    }, REST_MS);
  }
}

export function hashOf(path: string, query: Record<string, string | null>): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value === null ? [] : [[name, value]]));
  return `#${path}${given.length > 0 ? '?' : ''}${String(new URLSearchParams(given)).replaceAll('%2C', ',')}`;
}

export const addressOf = (path: string, query: Record<string, string | null>): string =>
  new URL(hashOf(path, query), location.href).href;

export const visit: Signal<Visit> = signal(new Visit());

/** As a click on a link does. */
export function follow(address: string): void {
  visit.peek().write();
  location.assign(address);
}

addEventListener('hashchange', () => {
  withdrawMessages('leaving');
  visit.value = new Visit();
});

// What a person finishes is written at once, since a reload or a link may come next.
addEventListener('click', () => visit.peek().write(), true);
for (const event of ['click', 'pointerup', 'keyup', 'change']) addEventListener(event, () => visit.peek().write());
