import { isPlainObject } from "@muster/internal";
import type { Path } from "@muster/result";

/** Whether `path` is `outer` or lies below it. An index equals its digits, as in an object. */
export function isWithin(path: Path, outer: Path): boolean {
  return outer.length <= path.length && outer.every((key, at) => String(key) === String(path[at]));
}

export function isSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && isWithin(a, b);
}

/** Text that is equal for equal paths, to look them up by. */
export function keyOfPath(path: Path): string {
  return JSON.stringify(path.map(String));
}

/** Whether a path can lead into `value`. Anything else is one value, whatever it holds. */
export function isContainer(value: unknown): value is Record<string | number, unknown> {
  return Array.isArray(value) || isPlainObject(value);
}

/** What `value` holds under a key of its own. */
export function childOf(value: unknown, key: string | number): unknown {
  return isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** What `value` holds at a path. */
export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(childOf, value);
}

/** The keys of a plain object or the indexes of an array, each with its value. */
export function childrenOf(value: unknown): [key: string | number, child: unknown][] {
  if (Array.isArray(value)) return [...(value as unknown[]).entries()];
  return isPlainObject(value) ? Object.entries(value) : [];
}

/** Each value that has no parts, with its path. An empty object or list is such a leaf. */
export function leavesOf(value: unknown, parents: readonly unknown[] = []): [Path, unknown][] {
  // A live object may contain itself.
  const children = parents.includes(value) ? [] : childrenOf(value);
  if (!children.length) return [[[], value]];
  const inside = [...parents, value];
  return children.flatMap(([key, child]) =>
    leavesOf(child, inside).map(([path, leaf]): [Path, unknown] => [[key, ...path], leaf]),
  );
}

/** Whether `key` is one that an array can have. */
export function isIndex(key: string | number): boolean {
  return /^\d+$/.test(String(key));
}
