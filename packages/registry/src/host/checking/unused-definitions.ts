import type { Draft } from "../../config/draft.js";
import { warn } from "../../config/warnings.js";
import { defaultExportOf } from "../../modules/default-export.js";
import { isFileOf, keyOfModule, type Module } from "../../modules/modules.js";
import { definedPlugins } from "../defining/define-plugin.js";
import type { AnyDefinition } from "../defining/plugin.js";
import type { Claims } from "../planning/plan.js";

/** The same modules. Each one whose default export came from `definePlugin` adds it to `found`. */
export function noteDefinitions(
  modules: readonly Module[],
  found: Map<string, AnyDefinition>,
): Module[] {
  return modules.map(([module, load]) => [
    module,
    async () => {
      const loaded = await load();
      const exported = defaultExportOf(loaded) as AnyDefinition;
      if (definedPlugins().has(exported)) found.set(module, exported);
      return loaded;
    },
  ]);
}

/** Warns of each module that only exports a plugin, and so does nothing in `modules`. */
export function warnOfUnused(
  found: ReadonlyMap<string, AnyDefinition>,
  claims: Claims,
  available: ReadonlyMap<string, unknown>,
  config: Draft,
): void {
  for (const [module, { start }] of found) {
    const name = keyOfModule(module);
    // `start` is compared, because a definition may be registered as a changed copy.
    const isUsed = [...claims.values()]
      .flat()
      .some(({ definition, source }) => definition.start === start || isFileOf(module, source));
    if (isUsed || claims.has(name) || available.has(name)) continue;
    warn(config, [module], {
      message: "This module exports a plugin, but registers nothing",
      help: "List it in the option `plugins` instead of `modules`, and name it in the config.",
    });
  }
}
