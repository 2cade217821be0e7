import { isPlainObject, setOwn } from "@muster/internal";

/** `later` over `earlier`, changing neither: plain objects merge deeply, and the rest replaces. */
export function merge(earlier: unknown, later: unknown): unknown {
  if (!isPlainObject(later)) return later;
  const merged: Record<string, unknown> = isPlainObject(earlier) ? { ...earlier } : {};
  for (const [key, value] of Object.entries(later)) {
    if (value === undefined) continue;
    const under = merged[key];
    // With nothing to merge into, an object is not copied: it may be a live one, such as a server.
    setOwn(merged, key, isPlainObject(under) ? merge(under, value) : value);
  }
  return merged;
}

/** Whether an object has keys and yet no value, as when flags that were not given are passed on. */
export function setsNothing(value: unknown, parents: readonly unknown[] = []): boolean {
  if (!isPlainObject(value) || parents.includes(value)) return value === undefined;
  const parts = Object.values(value);
  return parts.length > 0 && parts.every((part) => setsNothing(part, [...parents, value]));
}
