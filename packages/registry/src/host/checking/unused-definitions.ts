import { warn } from "../../config/warnings.js";
import { isFileOf, keyOfModule } from "../../modules/modules.js";
import { definedPlugins } from "../defining/define-plugin.js";
import type { AnyDefinition, Plugin } from "../defining/plugin.js";
import type { Gathered } from "../planning/plan.js";

/** Warns if a module only exports a plugin, and so does nothing in `modules`. */
export function warnIfUnused(
  module: string,
  exported: object,
  { claims, config, available }: Gathered,
): void {
  const name = keyOfModule(module);
  if (!definedPlugins().has(exported) || claims.has(name) || available.has(name)) return;
  // `start` is compared, because a definition may be registered as a changed copy.
  const isUse = ({ definition, source }: Plugin): boolean =>
    definition.start === (exported as AnyDefinition).start || isFileOf(module, source);
  if ([...claims.values()].flat().some(isUse)) return;
  const help = "List it in the option `plugins` instead of `modules`, and name it in the config.";
  warn(config, [module], { message: "This module exports a plugin, but registers nothing", help });
}
