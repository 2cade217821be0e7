import { isPlainObject, setOwn } from "@muster/internal";
import type { Write } from "./write.js";
import { merge } from "./merge.js";
import { childOf, isIndex } from "./paths.js";

/** The options that one plugin's writes add up to. No value of theirs is changed. */
export function optionsOf(writes: readonly Write[]): unknown {
  // Each object is copied once. A copy for each write would take quadratic time.
  const copies = new Set<unknown>();

  function setAt(earlier: unknown, write: Write, depth: number): unknown {
    const key = write.path[depth];
    if (key === undefined) return merge(earlier, write.value);
    const canEnter = Array.isArray(earlier) ? isIndex(key) : isPlainObject(earlier);
    let copy = earlier as object;
    if (!canEnter) copy = {};
    else if (!copies.has(earlier))
      copy = Array.isArray(copy) ? [...(copy as unknown[])] : { ...copy };
    copies.add(copy);
    setOwn(copy, key, setAt(childOf(copy, key), write, depth + 1));
    return copy;
  }

  return writes.reduce<unknown>(
    (options, write) => (write.value === undefined ? options : setAt(options, write, 0)),
    undefined,
  );
}
