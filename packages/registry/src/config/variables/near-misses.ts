import { isPlainObject } from "@muster/internal";
import type { Path } from "@muster/result";
import type { Draft } from "../draft.js";
import { optionsOf } from "../options-of.js";
import { childOf, childrenOf, isContainer, valueAt } from "../paths.js";
import type { CheckedPlugin } from "../review.js";
import { warn } from "../warnings.js";
import type { Env } from "./env.js";
import { fold } from "./naming/match-key.js";
import { withoutScope } from "./naming/match-plugin.js";
import { shapeOfPlugin } from "./naming/plugin-shape.js";
import { variableName, type KnownOptions } from "./naming/variable-name.js";

/** Kubernetes adds these for every service, and a service may well be called `shop-db`. */
const SERVICE_NAME = /_SERVICE_(HOST|PORT)$|_SERVICE_PORT_|_PORT_\d+_(TCP|UDP|SCTP)/;
const SERVICE_PORT = /^\w+_PORT=(tcp|udp|sctp):\/\//;

/** A variable that starts like those of an `envLayer`, and is not read by it. */
export interface StrayVariable {
  readonly name: string;
  readonly text: string;
  /** What its name has after the prefix, split at each `_`. */
  readonly words: readonly string[];
}

export function findStrayVariables(prefix: string, env: Env): StrayVariable[] {
  const start = `${prefix}_`.toLowerCase();
  const names = Object.keys(env).filter(
    (name) => name.toLowerCase().startsWith(start) && !name.startsWith(`${prefix}__`),
  );
  return names.sort().flatMap((name) => {
    const text = env[name];
    if (!text || SERVICE_NAME.test(name) || SERVICE_PORT.test(`${name}=${text}`)) return [];
    return { name, text, words: name.slice(start.length).split("_").filter(Boolean) };
  });
}

/** Warns of each variable that spells this plugin and one of its keys, but for underscores or case. */
export function warnOfNearMisses(
  draft: Draft,
  prefix: string,
  strays: readonly StrayVariable[],
  { name: plugin, writes }: CheckedPlugin,
): void {
  let known: KnownOptions | undefined;
  for (const { name, text, words } of strays) {
    const rest = wordsAfter(withoutScope(plugin), words);
    if (!rest?.length) continue;
    known ??= { shape: shapeOfPlugin(draft.plugins, plugin), options: optionsOf(writes) };
    const path = pathOf(rest, known);
    // The program, or a placeholder, may read this variable and pass it on.
    if (!path || isSameValue(text, valueAt(known.options, path))) continue;
    const meant = variableName(prefix, plugin, path, known);
    const message = `${name} is not read by envLayer. Did you mean ${meant}?`;
    if (meant) warn(draft, [plugin, ...path], { message }, { source: name });
  }
}

/** The path of known keys that the words spell, if there is one. */
function pathOf(words: readonly string[], { shape, options }: KnownOptions): Path | undefined {
  if (!words.length) return [];
  for (const key of [...shape.keys, ...Object.keys(isPlainObject(options) ? options : {})]) {
    const rest = wordsAfter(key, words);
    const below = rest && pathOf(rest, { shape: shape.at(key), options: childOf(options, key) });
    if (below) return [key, ...below];
  }
  return undefined;
}

/** The words that are left, if the first few spell the key. */
function wordsAfter(key: string, words: readonly string[]): string[] | undefined {
  const wanted = fold(key);
  const last = words.findIndex((_, index) => fold(words.slice(0, index + 1).join("")) === wanted);
  return last < 0 ? undefined : words.slice(last + 1);
}

/** Whether a program could have made `value` from `text`, in one of the usual ways. */
function isSameValue(text: string, value: unknown): boolean {
  if (value === undefined) return false;
  if (typeof value === "string") return value.trim() === text.trim();
  if (typeof value === "number") return value === Number.parseFloat(text);
  if (typeof value === "boolean") return value !== /^(false|0|no|off)$/i.test(text.trim());
  // There is no way to know how a URL or another instance was made.
  if (!isContainer(value)) return true;
  const parts = childrenOf(value).map(([, part]) => part);
  return parts.length
    ? parts.every((part) => isContainer(part) || text.includes(String(part)))
    : !/\w/.test(text);
}
