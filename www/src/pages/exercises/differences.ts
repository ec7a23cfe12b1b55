export interface Difference {
  path: string;
  from: unknown;
  to: unknown;
}

export const isWhole = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** A list of another length, or a variant of another kind, differs as a whole. */
export function differences(from: unknown, to: unknown, path = 'scenario'): Difference[] {
  if (!isWhole(from) || !isWhole(to)) return (from ?? null) === (to ?? null) ? [] : [{ path, from, to }];
  if (Array.isArray(from) && Array.isArray(to) && from.length !== to.length) {
    // After a removal the places in the list mean other things, so only what was added to is compared.
    const kept =
      to.length > from.length && from.every(isWhole) ? differences(from, to.slice(0, from.length), path) : [];
    return [{ path, from, to }, ...kept];
  }
  if (from.kind !== to.kind) return [{ path, from, to }];
  const inner = (key: string): string => (Array.isArray(from) ? `${path}[${key}]` : `${path}.${key}`);
  return Object.keys({ ...from, ...to }).flatMap((key) => differences(from[key], to[key], inner(key)));
}
