/**
 * A value from an address, a file or storage, in the shape of `usual`. Each part that is in another takes the usual one.
 * An empty list or a null in `usual` says nothing of what it may hold.
 */
export function shapedLike<T>(usual: T, given: unknown): T {
  if (usual === null) return (given ?? null) as T;
  if (Object(given).constructor !== Object(usual).constructor || given === null || given === undefined) return usual;
  if (typeof usual !== 'object' || Object.keys(usual).length === 0) return given as T;
  const parts = Object.entries(usual).map(([key, part]) => [key, shapedLike(part, Object(given)[key])]);
  return (Array.isArray(usual) ? parts.map(([, part]) => part) : Object.fromEntries(parts)) as T;
}

/** Equal for values that differ only in the order of their keys. */
export const sortedText = (value: unknown): string =>
  JSON.stringify(value, (_, part) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );
