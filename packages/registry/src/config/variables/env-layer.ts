import { expectFunction, expectKnownKeys, expectName, expectObject } from "@muster/internal";
import { describeKind } from "../../options/describe-kind.js";
import type { ConfigLayer } from "../config.js";
import type { Draft } from "../draft.js";
import { defineLayer } from "../layer.js";
import { addReview, traceSources } from "../sources.js";
import { toMistake } from "../warnings.js";
import { addVariables, type GivenVariable } from "./add-variables.js";
import { useVariables } from "./examine-variables.js";
import { matchPlugin } from "./naming/match-key.js";
import type { Env } from "./reading/variable.js";
import { secretReader, type ReadFile } from "./secret-files.js";
import { spellingHelp } from "./spelling-help.js";

export type { Env };

/** The options of `envLayer`. */
export interface EnvLayerOptions {
  /**
   * `readFile` from `node:fs/promises`. With it, `SHOP__DB__PASSWORD_FILE=/run/secrets/db` sets
   * `db.password` to that file's text, without one final line ending. This applies only where the
   * schema or an earlier layer has `password` and not `passwordFile`, and only if the plugin is on.
   *
   * Both variables at once, or a file that is empty or cannot be read, is one failure at that key.
   * It never shows the path.
   */
  readFile?: ReadFile | undefined;
}

/**
 * A layer from the variables named `PREFIX__PLUGIN__KEY__KEY…`, which each check reads again. A
 * failure's `source` is the variable. The prefix must match exactly, and an empty variable is unset.
 *
 * **Names.** Whatever its case, `-` or `_`, a part matches a plugin's name (`ACME_EPUB` is
 * `@acme/epub`), a key of the schema (zod's, valibot's, or any with Standard JSON Schema), or else a
 * key of an earlier layer. Any other part is camelCased, and a word in mixed case is kept. Digits index
 * an earlier layer's list, or add to its end; without such a list they are a key.
 *
 * **Values.** A value is text. It is tried as JSON only where the schema or `prepare` refuses the
 * text, or where a later layer adds to the object or list that it holds. If both fail, the failure
 * gives both reasons. An integer that a number would round stays text. Any number of variables may
 * stand below a union of zod, valibot or arktype. For another refusal of a whole object, every mix of
 * text and JSON is tried for up to eight variables (six for `prepare`), and the likeliest for more.
 *
 * **Switches.** `SHOP__MAIL=false` turns a plugin off, and `=true` on. No other variable does.
 *
 * **Mistakes** are two variables for one key, one that reaches into another's value, an index that
 * leaves a gap, a part that is empty or fits two keys, and `FALSE` or `True` for a plugin.
 *
 * @example
 * // SHOP__DB__POOL_SIZE=20 SHOP__DB__PASSWORD=1234 SHOP__MAIL=false
 * await host.start({ config: [defaults, envLayer("SHOP", process.env)] });
 * // db gets { poolSize: 20, password: "1234" }, and mail is off
 */
export function envLayer(prefix: string, env: Env, options: EnvLayerOptions = {}): ConfigLayer {
  expectName("prefix", prefix);
  if (prefix.endsWith("_")) {
    throw new TypeError('Expected prefix not to end in "_": "SHOP" reads SHOP__DB__URL');
  }
  expectObject("env", env);
  expectKnownKeys("envLayer", options, ["readFile"]);
  const { readFile } = options;
  if (readFile !== undefined) expectFunction("readFile", readFile);

  return defineLayer(`${prefix}__*`, (waiting) => (draft, source) => {
    const readSecret = readFile && secretReader(readFile, waiting);
    traceSources(draft);
    useVariables(draft);
    for (const [plugin, entries] of byPlugin(draft, `${prefix}__`, env, source)) {
      draft.guard([plugin], () => addVariables(draft, plugin, entries, readSecret));
    }
    addReview(draft, spellingHelp(prefix, env));
  });
}

/** In order of name, so that no result depends on the environment's own order. */
function byPlugin(
  draft: Draft,
  start: string,
  env: Env,
  layerName?: string,
): Map<string, GivenVariable[]> {
  const groups = new Map<string, GivenVariable[]>();
  const names = Object.keys(env).filter((name) => name.startsWith(start));
  for (const name of names.sort()) {
    const text: unknown = env[name];
    if (text === undefined) continue;
    const source = layerName ?? name;
    const [first = "", ...parts] = name.slice(start.length).split("__");
    const { path, mistake } = matchPlugin(first, draft);
    if (text === "" && !draft.plugins.claims.has(path[0] as string)) continue;
    if (mistake || typeof text !== "string") {
      const message = `${name} ${mistake ?? `must be text, got ${describeKind(text)}`}`;
      draft.fail(path, toMistake({ message }), source);
    } else {
      const plugin = String(path[0]);
      const entry = { name, source, parts, text };
      if (!groups.get(plugin)?.push(entry)) groups.set(plugin, [entry]);
    }
  }
  return groups;
}
