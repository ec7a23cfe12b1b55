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
    const kept = from.every(isWhole) ? survivors(from, to).map((index) => from[index]) : [];
    return [{ path, from, to }, ...differences(kept, to.slice(0, kept.length), path)];
  }
  if (from.kind !== to.kind) return [{ path, from, to }];
  const inner = (key: string): string => (Array.isArray(from) ? `${path}[${key}]` : `${path}.${key}`);
  return Object.keys({ ...from, ...to }).flatMap((key) => differences(from[key], to[key], inner(key)));
}

/** The places in `from` of the items that `to` still has. After a removal, each is taken for the one that it is most like. */
export function survivors(from: unknown[], to: unknown[]): number[] {
  const places: number[] = [];
  for (const [index, item] of to.slice(0, from.length).entries()) {
    const first = (places.at(-1) ?? -1) + 1;
    const candidates = from.slice(first, Math.max(from.length - to.length, 0) + index + 1);
    const counts = candidates.map((candidate) => differences(candidate, item).length);
    places.push(first + counts.indexOf(Math.min(...counts)));
  }
  return places;
}
