import { describeType, isResult } from "@muster/internal";
import type { Failure } from "@muster/result";
import type { Waiting } from "../../config/layer.js";
import { quoteSome } from "../../keys/quote.js";
import { defaultExportOf, isNamespace } from "../../modules/default-export.js";
import { awaitImport, startImport } from "../../modules/import-module.js";
import { LoadError } from "../../modules/load-error.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import { toPlugin, type AnyDefinition, type Plugin } from "../defining/plugin.js";

/** The plugins that were imported, and one failure for each of the others. */
export interface Imported {
  readonly plugins: Plugin[];
  readonly failures: Failure<LoadError>[];
}

/** Imports available plugins concurrently, each under the deadline. It changes no host and never rejects. */
export async function importPlugins(
  wanted: readonly (readonly [name: string, plugin: AvailablePlugin])[],
  waiting: Waiting,
): Promise<Imported> {
  const results = await Promise.all(wanted.map((one) => importOne(...one, waiting)));
  return {
    plugins: results.flatMap(({ plugins }) => plugins),
    failures: results.flatMap(({ failures }) => failures),
  };
}

async function importOne(
  name: string,
  origin: AvailablePlugin,
  { timeoutMs, signal }: Waiting,
): Promise<Imported> {
  const module = origin.package ?? name;
  const plugins: Plugin[] = [];
  async function load(): Promise<unknown> {
    const loaded = await origin.load();
    // `startImport` takes an Err as the failure.
    if (isResult(loaded) && "error" in loaded) return loaded;
    return plugins.push({ ...readPlugin(name, module, defaultExportOf(loaded)), origin });
  }
  const error = await awaitImport(module, startImport([module, load]), timeoutMs, signal);
  if (!error) return { plugins, failures: [] };
  // An abort is reported once, for the whole check.
  return { plugins: [], failures: LoadError.is(error) ? [{ path: [name], error }] : [] };
}

/** Throws a LoadError that says what the module exports, if that is not a plugin. */
function readPlugin(name: string, module: string, exported: unknown): Plugin {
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
