// Browser storage. Each entry carries a version, and storage that is blocked or full is simply not used.

const VERSION = 1;

export function loadRaw(name: string): string | null {
  try {
    return localStorage.getItem(`dipolab.${name}`);
  } catch {
    return null;
  }
}

export function load(name: string): unknown {
  try {
    const stored = JSON.parse(loadRaw(name) ?? 'null');
    return stored?.version === VERSION ? stored.value : undefined;
  } catch {
    return undefined;
  }
}

/** Says whether the value was stored. */
export function store(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(`dipolab.${name}`, JSON.stringify({ version: VERSION, value }));
    return true;
  } catch {
    return false;
  }
}

/** Whether storage works just now. It leaves nothing behind. */
export function canStore(): boolean {
  if (!store('trial', 0)) return false;
  localStorage.removeItem('dipolab.trial');
  return true;
}
