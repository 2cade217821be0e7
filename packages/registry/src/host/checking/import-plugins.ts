import { describeType } from "@muster/internal";
import type { Failure } from "@muster/result";
import type { Waiting } from "../../config/layer.js";
import { quoteSome } from "../../keys/quote.js";
import { defaultExportOf, isNamespace } from "../../modules/default-export.js";
import { awaitImport, startImport } from "../../modules/import-module.js";
import { LoadError } from "../../modules/load-error.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import { toPlugin, type AnyDefinition, type Plugin } from "../defining/plugin.js";

/**
 * Imports available plugins concurrently, each under the deadline. Gives the plugins, and one failure
 * for each of the others, in no fixed order. It changes no host and never rejects.
 */
export async function importPlugins(
  wanted: readonly (readonly [name: string, plugin: AvailablePlugin])[],
  { timeoutMs, signal }: Waiting,
): Promise<{ plugins: Plugin[]; failures: Failure<LoadError>[] }> {
  const plugins: Plugin[] = [];
  const failures: Failure<LoadError>[] = [];
  const importing = wanted.map(async ([name, origin]) => {
    const module = origin.package ?? name;
    let plugin: Plugin | undefined;
    const read = (loaded: unknown): void => void (plugin = readPlugin(name, module, loaded));
    const loading = startImport([module, () => origin.load(), read]);
    const error = await awaitImport(module, loading, timeoutMs, signal);
    // The other error is an abort, which is reported once for the whole check.
    if (LoadError.is(error)) failures.push({ path: [name], error: withHelp(error) });
    else if (plugin) plugins.push({ ...plugin, origin });
  });
  await Promise.all(importing);
  return { plugins, failures };
}

function withHelp(error: LoadError): LoadError {
  const help = "Update or repair it, or take it out of the config.";
  return error.help ? error : new LoadError(error.data, { cause: error.cause, help });
}

/** Throws a LoadError that says what the module exports, if that is not a plugin. */
function readPlugin(name: string, module: string, loaded: unknown): Plugin {
  const exported = defaultExportOf(loaded);
  const isModule = isNamespace(exported);
  let cause: unknown;
  try {
    if (!isModule) return toPlugin(name, exported as AnyDefinition, module);
  } catch (thrown) {
    cause = thrown;
  }
  const keys = typeof exported === "object" ? quoteSome(Object.keys(exported ?? {})) : "";
  const detail = isModule
    ? `it has no default export${keys && `, only ${keys}`}`
    : `its default export is ${describeType(exported)}${keys && ` with ${keys}`}`;
  const help = "A plugin's module must `export default definePlugin({ … })`.";
  throw new LoadError({ module, reason: "not-a-plugin", detail }, { cause, help });
}
