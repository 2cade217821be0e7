import { ambiguous, fold, matchKey, type KeyMatch } from "./match-key.js";

/** The plugin that the first part of a variable's name means. `ACME_EPUB` may mean `@acme/epub`. */
export function matchPlugin(
  part: string,
  plugins: readonly string[],
  used: Iterable<string>,
): KeyMatch {
  const isExact = plugins.some((name) => fold(name) === fold(part));
  const scoped = plugins.filter((name) => fold(withoutScope(name)) === fold(part));
  const [only] = scoped;
  if (isExact || only === undefined) return matchKey(part, plugins, used);
  return scoped.every((name) => name === only) ? { path: [only] } : ambiguous([...new Set(scoped)]);
}

/** `@acme/epub` as `acme_epub`, since a shell allows neither `@` nor `/` in a variable's name. */
export function withoutScope(plugin: string): string {
  return plugin.replace(/^@([^/]+)\//, "$1_");
}
