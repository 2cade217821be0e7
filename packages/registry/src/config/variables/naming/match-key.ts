import { isPlainObject } from "@muster/internal";
import type { Path } from "@muster/result";
import { quoteSome } from "../../../keys/quote.js";
import { childOf, isIndex } from "../../paths.js";
import type { Shape } from "./shape.js";

/** Where the parts of a variable's name lead or, with a mistake, how far they got. */
export interface KeyMatch {
  readonly path: Path;
  /** Continues a sentence after the variable's name: "SHOP__DB__X" + " could mean…". */
  readonly mistake?: string;
  /** The schema or an earlier layer has the last key. */
  readonly isKnown?: boolean;
  /** The first part that is a record's key, is written like `x-api-key`, and became camelCase. */
  readonly renamed?: { readonly part: string; readonly key: string };
}

/** Follows the parts of a name through the options of earlier layers and the schema's shape. */
export function matchPath(parts: readonly string[], earlier: unknown, shape: Shape): KeyMatch {
  const [part, ...rest] = parts;
  if (part === undefined) return { path: [] };
  const found = Array.isArray(earlier)
    ? matchIndex(part)
    : matchKey(part, shape.keys, isPlainObject(earlier) ? Object.keys(earlier) : []);
  const [key] = found.path;
  if (key === undefined) return found;
  const below = rest.length
    ? matchPath(rest, childOf(earlier, key), shape.at(key))
    : { ...found, path: [] };
  const isRenamed = shape.isRecord && !found.isKnown && /[a-z]/.test(part) && /[-_]/.test(part);
  return {
    ...below,
    path: [key, ...below.path],
    ...(isRenamed && { renamed: { part, key: String(key) } }),
  };
}

/**
 * The key that one part means. One that is `declared` goes before one that a layer has `used`,
 * which may be a misspelling that the schema drops.
 */
export function matchKey(
  part: string,
  declared: Iterable<string>,
  used: Iterable<string>,
): KeyMatch {
  const wanted = fold(part);
  if (!wanted) return { path: [], mistake: "has an empty part. Two underscores go between parts" };
  const matching = (keys: Iterable<string>): string[] =>
    [...new Set(keys)].filter((key) => fold(key) === wanted).sort();
  const inSchema = matching(declared);
  const inLayers = matching(used);
  const inBoth = inSchema.filter((key) => inLayers.includes(key));
  const keys = [inBoth, inSchema, inLayers].find((list) => list.length);
  if (!keys) return { path: [camelCase(part)] };
  if (keys.length === 1) return { path: keys, isKnown: true };
  return keys.includes(part) ? { path: [part], isKnown: true } : ambiguous(keys);
}

export function ambiguous(keys: readonly string[]): KeyMatch {
  return { path: [], mistake: `could mean ${quoteSome(keys, " or ")}. Spell that part exactly` };
}

/** The place of `password` for the parts of `DB__PASSWORD_FILE`, if only that shorter key is known. */
export function matchSecretPath(
  parts: readonly string[],
  earlier: unknown,
  shape: Shape,
): KeyMatch | undefined {
  const shorter = /^(.+)_FILE$/i.exec(parts.at(-1) ?? "")?.[1];
  if (shorter === undefined) return undefined;
  const longer = matchPath(parts, earlier, shape);
  const place = matchPath([...parts.slice(0, -1), shorter], earlier, shape);
  return place.isKnown && !longer.isKnown && !longer.mistake ? place : undefined;
}

function matchIndex(part: string): KeyMatch {
  if (isIndex(part)) return { path: [Number(part)] };
  return { path: [], mistake: "reaches into a list, whose items go by number: 0, 1 and so on" };
}

/** A name without what a variable may spell differently: its case, `-` and `_`. */
export function fold(name: string): string {
  return name.replace(/[-_]/g, "").toLowerCase();
}

/** `POOL_SIZE` and `pool-size` give `poolSize`. A word in mixed case, as that is, keeps it. */
export function camelCase(part: string): string {
  return part
    .split(/[-_]/)
    .filter(Boolean)
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, at) => word.charAt(0)[at ? "toUpperCase" : "toLowerCase"]() + word.slice(1))
    .join("");
}
