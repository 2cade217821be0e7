import { isPlainObject } from "@muster/internal";
import { isAlias, isMap, isScalar } from "yaml";
import type { ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import type { Offsets } from "../files/positions.js";

/** A few lines of aliases can stand for billions of values. */
const MOST_REPEATED = 1_000_000;
const QUOTE_KEY = "Put text that starts with {, [ or * in quotes.";

/** Reports why a document is refused. The cause and the help quote none of its text. */
export type Refuse = (offset: number, cause: string, help?: string) => void;

/** A node's value as plain data, with its offsets. */
interface Read extends Offsets {
  readonly data: unknown;
  readonly children?: Map<string, Read>;
}

const NOTHING: Read = { data: null, value: undefined };

/**
 * Turns a document's nodes into plain data and offsets, in one pass. The package's `toJS` gives no
 * offsets, and its errors for aliases and merge keys have no position.
 */
export function readNodes(root: ParsedNode | null, report: Refuse): Read {
  /** `read` is absent while the anchored node is being read. `size` counts its values. */
  const anchors = new Map<string, { read?: Read; size: number }>();
  let total = 0;
  let repeated = 0;

  function refuse(node: ParsedNode, cause: string, help?: string): Read {
    report(node.range[0], cause, help);
    return NOTHING;
  }

  function read(node: ParsedNode | null): Read {
    if (!node) return NOTHING;
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) return refuse(node, "unknown alias", "Put text that starts with * in quotes.");
      total += anchor.size;
      repeated += anchor.size;
      if (repeated > MOST_REPEATED) return refuse(node, "aliases repeat over 1,000,000 values");
      return anchor.read ?? refuse(node, "an alias inside its own anchor");
    }
    const anchor: { read?: Read; size: number } = { size: 0 };
    if (node.anchor) anchors.set(node.anchor, anchor);
    const before = total++;
    anchor.read = readContent(node);
    anchor.size = total - before;
    return anchor.read;
  }

  function readContent(node: Scalar.Parsed | YAMLMap.Parsed | YAMLSeq.Parsed): Read {
    const [start, end] = node.range;
    if (isScalar(node) && start === end && !node.tag) return NOTHING;
    if (isScalar(node)) return { data: node.value, value: start };
    if (/:(set|omap|pairs)$/.test(node.tag ?? "")) return refuse(node, "a set or a list of pairs");
    if (isMap(node)) return readMap(node);
    const items = node.items.map(read);
    const children = new Map(items.map((item, index) => [String(index), item]));
    return { data: items.map(({ data }) => data), value: start, children };
  }

  function readMap(map: YAMLMap.Parsed): Read {
    const children = new Map<string, Read>();
    const written = new Set<string>();
    for (const { key, value } of map.items) {
      // The package's `stringKeys` would also refuse `!!merge <<`, which yq writes.
      if (!isScalar(key)) return refuse(key, "a key that is not text", QUOTE_KEY);
      // The key may have an anchor. Its name is taken as written, so `1.10` does not become `1.1`.
      read(key);
      const name = key.source;
      const child = read(value);
      if (name === "<<" && key.type === "PLAIN") {
        const maps = Array.isArray(child.data) ? (child.children?.values() ?? []) : [child];
        for (const { data, children: merged = [] } of maps) {
          if (!isPlainObject(data)) refuse(key, "a merge key whose value is not a map");
          // The map's own keys win, and then the first map in a list.
          for (const [inner, item] of merged) if (!children.has(inner)) children.set(inner, item);
        }
      } else {
        if (written.has(name)) refuse(key, "a repeated key");
        written.add(name);
        children.set(name, { ...child, key: key.range[0] });
      }
    }
    const data = Object.fromEntries([...children].map(([name, child]) => [name, child.data]));
    return { data, value: map.range[0], children };
  }

  return read(root);
}
