import { isPlainObject } from "@muster/internal";
import type { Path } from "@muster/result";
import { quoteSome } from "../../../keys/quote.js";
import { childOf, isIndex } from "../../paths.js";
import type { Shape } from "./json-schema.js";

/** Where the parts of a variable's name lead or, with a mistake, how far they got. */
export interface Place {
  readonly path: Path;
  /** Goes on from the variable's name: "SHOP__DB__X" + " could mean…". */
  readonly mistake?: string;
}

/** Follows the parts of a name through the options of earlier layers and the schema's shape. */
export function findPlace(parts: readonly string[], earlier: unknown, shape: Shape): Place {
  const [part, ...rest] = parts;
  if (part === undefined) return { path: [] };
  const found = Array.isArray(earlier)
    ? matchIndex(part)
    : matchKey(part, shape.keys, isPlainObject(earlier) ? Object.keys(earlier) : []);
  const [key] = found.path;
  if (key === undefined) return found;
  const below = findPlace(rest, childOf(earlier, key), shape.at(key));
  return { ...below, path: [key, ...below.path] };
}

/**
 * The key that one part means. One that is `declared` goes before one that a layer has `used`,
 * which may be a misspelling that the schema drops.
 */
export function matchKey(part: string, declared: Iterable<string>, used: Iterable<string>): Place {
  const wanted = fold(part);
  if (!wanted) return { path: [], mistake: "has an empty part. Two underscores go between parts" };
  const matching = (keys: Iterable<string>): string[] =>
    [...new Set(keys)].filter((key) => fold(key) === wanted).sort();
  const inSchema = matching(declared);
  const inLayers = matching(used);
  const inBoth = inSchema.filter((key) => inLayers.includes(key));
  const keys = [inBoth, inSchema, inLayers].find((list) => list.length) ?? [camelCase(part)];
  if (keys.length === 1) return { path: keys };
  return keys.includes(part) ? { path: [part] } : ambiguous(keys);
}

export function ambiguous(keys: readonly string[]): Place {
  return { path: [], mistake: `could mean ${quoteSome(keys, " or ")}. Spell that part exactly` };
}

function matchIndex(part: string): Place {
  if (isIndex(part)) return { path: [Number(part)] };
  return { path: [], mistake: "reaches into a list, whose items go by number: 0, 1 and so on" };
}

/** A name without what a variable may spell differently: its case, `-` and `_`. */
export function fold(name: string): string {
  return name.replace(/[-_]/g, "").toLowerCase();
}

/** `POOL_SIZE` and `pool-size` give `poolSize`. A word in mixed case, as that is, keeps it. */
function camelCase(part: string): string {
  return part
    .split(/[-_]/)
    .filter(Boolean)
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, at) => word.charAt(0)[at ? "toUpperCase" : "toLowerCase"]() + word.slice(1))
    .join("");
}
