import { expectName, expectObject } from "@muster/internal";
import { ValidationError } from "@muster/result";
import { describeKind } from "../../options/describe-kind.js";
import type { ConfigLayer } from "../config.js";
import type { Draft } from "../draft.js";
import { defineLayer } from "../layer.js";
import { isOnlyAvailable, namesOfPlugins } from "../plugin-names.js";
import { traceSources } from "../sources.js";
import { addSwitchesOnly, addVariables, type Entry } from "./add-variables.js";
import { examineVariables } from "./examine-variables.js";
import { matchPlugin } from "./naming/match-plugin.js";

/** The variables, such as `process.env`. */
export type Env = Readonly<Record<string, string | undefined>>;

/**
 * A layer from the variables named `PREFIX__PLUGIN__KEY`, read by each check. A value is text, and
 * is tried as JSON only where the plugin refuses that. A failure's `source` is the variable.
 *
 * ```ts
 * // SHOP__DB__POOL_SIZE=20 SHOP__DB__PASSWORD=1234 SHOP__MAIL=false
 * await host.start({ config: [defaults, envLayer("SHOP", process.env)] });
 * // db gets { poolSize: 20, password: "1234" }, and mail is off
 * ```
 */
export function envLayer(prefix: string, env: Env): ConfigLayer {
  expectName("prefix", prefix);
  if (prefix.endsWith("_")) {
    throw new TypeError('Expected prefix not to end in "_": "SHOP" reads SHOP__DB__URL');
  }
  expectObject("env", env);
  return defineLayer(`${prefix}__*`, () => (draft, source) => {
    traceSources(draft);
    draft.examine = (name, attempt) => examineVariables(draft.writes.get(name) ?? [], attempt);
    for (const [plugin, entries] of byPlugin(draft, `${prefix}__`, env, source)) {
      const add = isOnlyAvailable(draft.plugins, plugin) ? addSwitchesOnly : addVariables;
      draft.guard([plugin], () => add(draft, plugin, entries));
    }
  });
}

/** In order of name, so that the environment's own order shows nowhere. */
function byPlugin(draft: Draft, start: string, env: Env, layerName?: string): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  const plugins = namesOfPlugins(draft.plugins);
  const names = Object.keys(env).filter((name) => name.startsWith(start));
  for (const name of names.sort()) {
    const text: unknown = env[name];
    if (text === undefined) continue;
    const source = layerName ?? name;
    const [first = "", ...parts] = name.slice(start.length).split("__");
    const { path, mistake } = matchPlugin(first, plugins, draft.settings.keys());
    if (text === "" && !draft.plugins.claims.has(path[0] as string)) continue;
    if (mistake || typeof text !== "string") {
      const message = `${name} ${mistake ?? `must be text, got ${describeKind(text)}`}`;
      draft.fail(path, new ValidationError({ message }), source);
    } else {
      const plugin = String(path[0]);
      const entry = { name, source, parts, text };
      if (!groups.get(plugin)?.push(entry)) groups.set(plugin, [entry]);
    }
  }
  return groups;
}
