import type { Failure } from "@muster/result";
import { openConfig } from "../../config/config.js";
import type { Draft } from "../../config/draft.js";
import type { Waiting } from "../../config/layer.js";
import { defaultExportOf } from "../../modules/default-export.js";
import type { LoadError } from "../../modules/load-error.js";
import type { ModuleImporter } from "../../modules/module-importer.js";
import { keyOfModule, type Module } from "../../modules/modules.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import type { Claims } from "../planning/plan.js";
import type { Selection } from "../planning/selection.js";
import { importPlugins } from "./import-plugins.js";
import { warnOfUnused } from "./unused-definitions.js";

/** Where the plugins and the config of one check come from. */
export interface Sources extends Waiting {
  readonly modules: readonly Module[];
  readonly importModules: ModuleImporter;
  /** The option `plugins`, in order of name. */
  readonly available: ReadonlyMap<string, AvailablePlugin>;
  readonly config: unknown;
  readonly selection: Selection;
}

/** The plugins and the config of one check. */
export interface Gathered {
  /** The registered plugins, and those that were imported for this check. */
  readonly claims: Claims;
  readonly config: Draft;
  readonly failures: Failure<LoadError>[];
  /** The names that a failed import would have given. Nothing more is reported about them. */
  readonly broken: ReadonlySet<string>;
}

/** Imports the modules, merges the config, imports the plugins that it names, and merges it again. */
export async function gather(
  registered: Claims,
  sources: Sources,
  wantsWarnings: boolean,
): Promise<Gathered> {
  const { modules, importModules, timeoutMs, signal, selection } = sources;
  const { standIns } = selection;
  const mergeConfig = openConfig(sources.config, sources, wantsWarnings);
  const exported = new Map<string, unknown>();
  const onLoaded = (module: string, loaded: unknown): void => {
    if (wantsWarnings) exported.set(module, defaultExportOf(loaded));
  };
  const failures = signal?.aborted ? [] : await importModules(modules, timeoutMs, signal, onLoaded);

  const isFree = (name: string): boolean => !registered.has(name) && !standIns.has(name);
  const candidates = [...sources.available].filter(([name]) => isFree(name));
  const broken = new Set(
    failures
      .map(({ error }) => keyOfModule(error.data.module))
      .filter((name) => isFree(name) && !sources.available.has(name)),
  );
  const available = new Set([...candidates.map(([name]) => name), ...broken]);
  let claims = registered;
  let config = await mergeConfig({ claims, standIns, available });

  // A layer that could not be read may turn a plugin off, so then no plugin's code runs.
  const wanted = candidates.filter(([name]) => config.settings.get(name)?.isOn);
  if (wanted.length && !config.isIncomplete && !signal?.aborted) {
    const imported = await importPlugins(wanted, sources);
    claims = new Map([
      ...imported.plugins.map((plugin) => [plugin.key, [plugin]] as const),
      ...registered,
    ]);
    failures.push(...imported.failures);
    for (const { path } of imported.failures) broken.add(String(path[0]));
    // Variables are matched to keys by each plugin's schema, which is known only now.
    config = await mergeConfig({ claims, standIns, available });
  }

  for (const name of [...broken, ...standIns.keys()]) config.leaveOut(name);
  warnOfUnused(exported, claims, sources.available, config);
  return { claims, config, failures, broken };
}
