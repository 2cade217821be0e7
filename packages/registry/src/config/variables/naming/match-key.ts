import type { Path } from "@muster/result";
import { quote, quoteSome } from "../../../keys/quote.js";
import type { Draft } from "../../draft.js";
import { isContainer, isIndex } from "../../paths.js";
import type { OptionKeys } from "./option-keys.js";

/** Where the parts of a variable's name lead or, with a mistake, how far they got. */
export interface KeyMatch {
  readonly path: Path;
  /** Continues a sentence after the variable's name: "SHOP__DB__X" + " could mean…". */
  readonly mistake?: string;
  /** The schema or an earlier layer has the last key. */
  readonly isKnown?: boolean;
  /** Set if a record's key is written like `x-api-key` and became camelCase. It continues as `mistake`. */
  readonly renamed?: string | undefined;
}

/** Follows the parts of a name through the keys of the schema and of earlier layers. */
export function matchPath([part, ...rest]: readonly string[], known: OptionKeys): KeyMatch {
  if (part === undefined) return { path: [] };
  const found = Array.isArray(known.value) ? matchIndex(part) : matchKey(part, known);
  const [key] = found.path;
  if (key === undefined) return found;
  const below = rest.length ? matchPath(rest, known.at(key)) : { ...found, path: [] };
  const isRenamed = known.isRecord && !found.isKnown && /[a-z]/.test(part) && /[-_]/.test(part);
  const renamed = isRenamed ? `sets the key ${quote(String(key))}, not ${quote(part)}` : undefined;
  return { ...below, path: [key, ...below.path], renamed: renamed ?? below.renamed };
}

/**
 * The key that one part means. One that is `declared` goes before one that a layer has `used`,
 * which may be a misspelling that the schema drops. Last of all, `ACME_EPUB` means `@acme/epub`.
 */
function matchKey(part: string, known: Pick<OptionKeys, "declared" | "used">): KeyMatch {
  const wanted = fold(part);
  if (!wanted) return { path: [], mistake: "has an empty part. Two underscores go between parts" };
  const matching = (keys: readonly string[], spell = (key: string) => key): string[] =>
    [...new Set(keys.filter((key) => fold(spell(key)) === wanted))].sort();
  const inSchema = matching(known.declared);
  const inLayers = matching(known.used);
  const inBoth = inSchema.filter((key) => inLayers.includes(key));
  const scoped = matching(known.declared, withoutScope);
  const keys = [inBoth, inSchema, inLayers, scoped].find((list) => list.length);
  if (!keys) return { path: [camelCase(part)] };
  if (keys.length === 1) return { path: keys, isKnown: true };
  if (keys.includes(part)) return { path: [part], isKnown: true };
  return { path: [], mistake: `could mean ${quoteSome(keys, " or ")}. Spell that part exactly` };
}

/** The plugin that a name's first part means. One that is only installed must not take it from another. */
export function matchPlugin(part: string, { plugins, settings }: Draft): KeyMatch {
  const available = [...(plugins.available ?? [])];
  const named = available.filter((name) => settings.has(name) || name === part);
  const declared = [...plugins.claims.keys(), ...plugins.standIns.keys(), ...named];
  const match = matchKey(part, { declared, used: [...settings.keys()] });
  return match.isKnown || match.mistake ? match : matchKey(part, { declared: available, used: [] });
}

/** The match for `PASSWORD` if the last part is `PASSWORD_FILE`, and only the shorter key is known. */
export function matchSecretPath(parts: readonly string[], known: OptionKeys): KeyMatch | undefined {
  const last = /^(.+)_FILE$/i.exec(parts.at(-1) ?? "")?.[1];
  if (last === undefined) return undefined;
  const longer = matchPath(parts, known);
  const shorter = matchPath([...parts.slice(0, -1), last], known);
  return shorter.isKnown && !longer.isKnown && !longer.mistake ? shorter : undefined;
}

/** The variable that sets a key, such as `SHOP__DB__POOL_SIZE`, if a shell could set one. */
export function variableName(
  prefix: string,
  plugin: string,
  path: Path,
  known: OptionKeys,
): string | undefined {
  const parts = [upperSnakeCase(withoutScope(plugin))];
  for (const key of path) {
    // `prepare` may report a path inside a text that it has parsed, which no variable can reach.
    if (known.value != null && !isContainer(known.value)) return undefined;
    const [exact, usual] = [String(key), upperSnakeCase(String(key))];
    const isKnown = known.declared.includes(exact) || known.used.includes(exact);
    // A key that is not known is made from the variable's name, which must then give it back.
    parts.push(isKnown ? usual : ([usual, exact].find((part) => camelCase(part) === exact) ?? ""));
    known = known.at(key);
  }
  const isUsable = parts.every((part) => /^[a-z\d]+(_[a-z\d]+)*$/i.test(part));
  return isUsable ? [prefix, ...parts].join("__") : undefined;
}

function matchIndex(part: string): KeyMatch {
  if (isIndex(part)) return { path: [Number(part)] };
  return { path: [], mistake: "reaches into a list, whose items go by number: 0, 1 and so on" };
}

/** `@acme/epub` as `acme_epub`, since a shell allows neither `@` nor `/` in a variable's name. */
export function withoutScope(name: string): string {
  return name.replace(/^@([^/]+)\//, "$1_");
}

function upperSnakeCase(key: string): string {
  const words = key.split(/(?<=[a-z\d])(?=[A-Z])|[-_]/).filter(Boolean);
  return words.join("_").toUpperCase();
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
