import { suggester } from "@muster/internal";
import { defineError } from "@muster/result";
import { quote, quoteSome } from "./quote.js";

/**
 * Nothing is registered under a key, or config names an unknown plugin. `suggestions` come best first.
 * Its status is 422, so `toProblem` shows it to clients.
 */
export class UnknownKeyError
  extends /* @__PURE__ */ defineError("UnknownKeyError", {
    scope: "muster",
    status: 422,
    stack: false,
    message: (data: { registry: string; key: string; suggestions: readonly string[] }) =>
      `${quote(data.key)} is not registered in ${quote(data.registry)}` +
      (data.suggestions.length ? `. Did you mean ${quoteSome(data.suggestions, " or ")}?` : ""),
  }) {}

/** An index of the keys at one moment, which makes the error for each unknown key (a "miss") cheap. */
export interface KnownKeys {
  /** Lists some keys or, when there are none, the usual causes. */
  readonly help: string;
  /** `advice` goes before the usual help. */
  miss(key: string, advice?: string): UnknownKeyError;
}

const NOTHING_REGISTERED =
  "Nothing is registered yet. Usually the files that register were never imported (see " +
  "loadModules), a bundler dropped them (see `muster-registry index`), or they registered with a " +
  "second copy of the defining module (see `global: true`).";

/** The keys, sorted, are listed and searched; the aliases are only searched. */
export function knownKeys(
  registry: string,
  keys: readonly string[],
  aliases: readonly string[] = [],
): KnownKeys {
  const suggest = suggester([...keys, ...aliases]);
  const help = keys.length ? `Registered: ${quoteSome(keys)}.` : NOTHING_REGISTERED;
  return {
    help,
    miss: (key, advice) =>
      new UnknownKeyError(
        { registry, key, suggestions: suggest(key) },
        { help: advice ? `${advice} ${help}` : help },
      ),
  };
}
