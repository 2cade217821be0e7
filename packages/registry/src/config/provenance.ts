import { isPlainObject, setOwn } from "@muster/internal";
import type { Path } from "@muster/result";
import { isContainer, isIndex } from "./paths.js";
import type { Write } from "./write.js";

/** A value and who wrote it. It is split into parts only as far as needed, since it may be a live object. */
interface Written {
  readonly write: Write;
  readonly value: unknown;
  parts?: Map<string, Written>;
}

/** Gives the writes that the merged value at a path is made of: none that was overridden. */
export type WritersAt = (path: Path) => Write[];

/** The options that one plugin's writes add up to. No value of theirs is changed. */
export function optionsOf(writes: readonly Write[]): unknown {
  const root = mergeWrites(writes);
  return root && valueOf(root);
}

/** Says who wrote each part of those options. */
export function provenanceOf(writes: readonly Write[]): WritersAt {
  const root = mergeWrites(writes);
  return (path) => {
    let node = root;
    for (const key of path) node = node && partsOf(node).get(String(key));
    return node ? [...new Set(writersOf(node))] : [];
  };
}

/** Follows the rules of `merge`. A variable's path may also lead into a list. */
function mergeWrites(writes: readonly Write[]): Written | undefined {
  let root: Written | undefined;
  for (const write of writes) {
    if (write.value === undefined) continue;
    // The outermost object is always a new one.
    if (!isPlainObject(root?.value) && !write.path.length) root = { write, value: {} };
    root = put(root, write.path, write.value, write);
  }
  return root;
}

function put(earlier: Written | undefined, path: Path, value: unknown, write: Write): Written {
  const [key, ...rest] = path;
  const isObject = isPlainObject(earlier?.value);
  if (key !== undefined) {
    const canEnter = isObject || (Array.isArray(earlier?.value) && isIndex(key));
    const node = earlier && canEnter ? earlier : { write, value: {} };
    const parts = partsOf(node);
    parts.set(String(key), put(parts.get(String(key)), rest, value, write));
    return node;
  }
  if (!earlier || !isObject || !isPlainObject(value)) return { write, value };
  for (const [name, part] of Object.entries(value)) {
    if (part !== undefined) put(earlier, [name], part, write);
  }
  return earlier;
}

function partsOf(node: Written): Map<string, Written> {
  const { write, value } = node;
  return (node.parts ??= new Map(
    Object.entries(isContainer(value) ? value : {})
      .filter(([, part]) => part !== undefined)
      .map(([key, part]) => [key, { write, value: part }]),
  ));
}

function writersOf({ write, parts }: Written): Write[] {
  return parts?.size ? [...parts.values()].flatMap(writersOf) : [write];
}

function valueOf({ value, parts }: Written): unknown {
  if (!parts) return value;
  const copy = Array.isArray(value) ? [...(value as unknown[])] : { ...(value as object) };
  for (const [key, part] of parts) setOwn(copy, key, valueOf(part));
  return copy;
}
