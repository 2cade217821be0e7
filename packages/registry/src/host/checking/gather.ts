import type { Failure, ValidationError } from "@muster/result";
import { openConfig } from "../../config/config.js";
import type { Draft } from "../../config/draft.js";
import type { Waiting } from "../../config/layer.js";
import { warn } from "../../config/warnings.js";
import { toOrigin, type Origin, type Write } from "../../config/write.js";
import { defaultExportOf } from "../../modules/default-export.js";
import type { ModuleImporter } from "../../modules/module-importer.js";
import { keyOfModule, type Module } from "../../modules/modules.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import { useChecks } from "../defining/unused-definition.js";
import type { Claims, Gathered } from "../planning/plan.js";
import type { Selection } from "../planning/selection.js";
import { importPlugins } from "./import-plugins.js";

/** The options of `host.check`, with the defaults filled in. */
export interface CheckSettings extends Waiting, Selection {
  readonly modules: readonly Module[];
  readonly importModules: ModuleImporter;
  /** The option `plugins`, in order of name. */
  readonly available: ReadonlyMap<string, AvailablePlugin>;
  readonly config: unknown;
  readonly strict: boolean;
  readonly onWarning: ((warning: Failure<ValidationError>) => unknown) | undefined;
}

/** Imports the modules, merges the config, imports the plugins that it names, and merges it again. */
export async function gather(registered: Claims, settings: CheckSettings): Promise<Gathered> {
  const { importModules, timeoutMs, signal, standIns } = settings;
  const wantsWarnings = settings.strict || !!settings.onWarning;
  const mergeConfig = openConfig(settings.config, settings);
  const exported = new Map<string, object>();
  const modules = settings.modules.map(([module, load]): Module => {
    const read = (loaded: unknown) => exported.set(module, defaultExportOf(loaded) as object);
    return wantsWarnings ? [module, load, read] : [module, load];
  });
  const failures = signal?.aborted ? [] : await importModules(modules, timeoutMs, signal);

  const isFree = (name: string): boolean => !registered.has(name) && !standIns.has(name);
  const available = new Map([...settings.available].filter(([name]) => isFree(name)));
  const failedNames = failures.map(({ error }) => keyOfModule(error.data.module));
  const broken = new Set(failedNames.filter((name) => isFree(name) && !available.has(name)));
  const names = { standIns, available: new Set([...available.keys(), ...broken]) };
  let config = await mergeConfig({ claims: registered, ...names });

  // A layer that could not be read may turn a plugin off, so then no plugin's code runs.
  const canImport = !config.isIncomplete && !signal?.aborted;
  const wanted = [...available].filter(([name]) => canImport && config.settings.get(name)?.isOn);
  const imported = await importPlugins(wanted, settings);
  const claims = new Map(registered);
  for (const plugin of imported.plugins) if (isFree(plugin.key)) claims.set(plugin.key, [plugin]);
  for (const failure of imported.failures) {
    const name = String(failure.path[0]);
    broken.add(name);
    failures.push({ ...failure, ...whereNamed(config, name) });
  }
  // Variables are matched to keys by each plugin's schema, which is known only now.
  if (wanted.length) config = await mergeConfig({ claims, ...names });

  for (const [name, standIn] of standIns) claims.set(name, [standIn]);
  for (const name of [...broken, ...standIns.keys()]) config.leaveOut(name);
  if (wantsWarnings) config.warnings = [];
  config.warnOfUnnamed?.();
  for (const [module, value] of exported) {
    const name = keyOfModule(module);
    const wording = useChecks().get(value)?.(module, [...claims.values()].flat());
    if (wording && !claims.has(name) && !available.has(name)) warn(config, [module], wording);
  }
  return { claims, config, available, broken, failures };
}

/** The last layer or variable that names a plugin, with the line if that is a file. */
function whereNamed({ writes }: Draft, plugin: string): Origin {
  const namesIt = ({ turnsOn, value }: Write): boolean => turnsOn ?? value !== undefined;
  const write = writes.get(plugin)?.findLast(namesIt);
  return toOrigin(write?.source, write?.locate?.([], "key"));
}
