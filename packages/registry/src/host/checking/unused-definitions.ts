import type { Draft } from "../../config/draft.js";
import { warn } from "../../config/warnings.js";
import { isFileOf, keyOfModule } from "../../modules/modules.js";
import { definedPlugins } from "../defining/define-plugin.js";
import type { AnyDefinition } from "../defining/plugin.js";
import type { Claims } from "../planning/plan.js";

/** Warns of each module that only exports a plugin, and so does nothing in `modules`. */
export function warnOfUnused(
  defaultExports: ReadonlyMap<string, unknown>,
  claims: Claims,
  available: ReadonlyMap<string, unknown>,
  config: Draft,
): void {
  for (const [module, exported] of defaultExports) {
    if (!definedPlugins().has(exported as object)) continue;
    const { start } = exported as AnyDefinition;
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
