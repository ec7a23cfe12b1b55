// Browser storage. Every tab sees each change, and makes its own on top of the latest.

import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { fingerprint } from './fingerprint.ts';

const VERSION = 1;
/** Sites on one host share the browser's storage, so each key has the site's folder in it. */
const SITE = `dipolab ${new URL('.', location.href).pathname} `;
/** The first release's keys have none. An entry is read from there until this site has changed it. */
const HOST = 'dipolab.';

type Area = 'localStorage' | 'sessionStorage';

/** Undefined where storage is blocked or full. */
function within<T>(area: Area, use: (storage: Storage) => T): T | undefined {
  try {
    return use(window[area]);
  } catch {
    return undefined;
  }
}

function write(area: Area, name: string, text: string | null): boolean {
  const put = (storage: Storage): true => {
    if (text === null) for (const prefix of [SITE, HOST]) storage.removeItem(prefix + name);
    else storage.setItem(SITE + name, text);
    return true;
  };
  return within(area, put) ?? false;
}

/** Whether the last write worked. */
export const isStoring: Signal<boolean> = signal(
  write('localStorage', 'trial', '') && write('localStorage', 'trial', null),
);

/** One entry. Where storage fails, it lasts as long as the tab. */
export class Kept<T> {
  private stored: string | null = null;
  private readonly text = signal<string | null>(null);
  private readonly parsed: ReadonlySignal<{ value: T; isUnreadable: boolean }>;

  /** `parse` gets undefined for an empty entry, and throws for a damaged one. It first runs when the value is read. */
  constructor(
    private readonly name: string,
    parse: (stored: unknown) => T,
    private readonly area: Area = 'localStorage',
  ) {
    this.parsed = computed(() => {
      try {
        const { version, value } = this.text.value === null ? { version: VERSION } : JSON.parse(this.text.value);
        if (version === VERSION) return { value: parse(value), isUnreadable: false };
      } catch {}
      return { value: parse(undefined), isUnreadable: true };
    });
    this.refresh();
    for (const event of ['storage', 'pageshow']) addEventListener(event, () => this.refresh());
  }

  get value(): T {
    return this.parsed.value.value;
  }

  /** Without following its changes. */
  peek(): T {
    this.refresh();
    return this.parsed.peek().value;
  }

  /** Whether it is damaged, or from a newer version. */
  get isUnreadable(): boolean {
    return this.parsed.peek().isUnreadable;
  }

  update(change: (old: T) => T): void {
    const text = JSON.stringify({ version: VERSION, value: change(this.peek()) });
    if (this.isUnreadable) this.setAside();
    this.put(text);
  }

  /** Keeps a copy of an entry that cannot be used, under another name. */
  setAside(): void {
    write(this.area, `${this.name}-unreadable`, this.text.peek());
  }

  erase(): void {
    this.put(null);
  }

  private put(text: string | null): void {
    const worked = write(this.area, this.name, text);
    if (worked) this.stored = text;
    if (this.area === 'localStorage') isStoring.value = worked;
    this.text.value = text;
  }

  private refresh(): void {
    const stored = within(this.area, (all) => all.getItem(SITE + this.name) ?? all.getItem(HOST + this.name)) ?? null;
    if (stored !== this.stored) this.text.value = this.stored = stored;
  }
}

/** A tab from before the update still writes the first release's entry. `take` hears each of its values once. */
export function followFirstRelease(name: string, take: (stored: unknown) => void): void {
  const taken = new Kept(`${name}-taken`, (stored) => stored);
  const look = (): void => {
    const entry = within('localStorage', (all) => JSON.parse(all.getItem(HOST + name) ?? 'null'));
    if (entry?.version !== VERSION || fingerprint(entry) === taken.peek()) return;
    take(entry.value);
    taken.update(() => fingerprint(entry));
  };
  look();
  addEventListener('storage', ({ key }) => key === HOST + name && look());
}

let hasAsked = false;

/** Asks the browser not to erase the storage by itself. Firefox asks the person, so it is for when they have written. */
export function askToPersist(): void {
  if (!hasAsked) navigator.storage?.persist?.().catch(() => {});
  hasAsked = true;
}
