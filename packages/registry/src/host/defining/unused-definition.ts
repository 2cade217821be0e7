import type { Wording } from "../../config/write.js";
import { sharedGlobally } from "../../keys/global.js";
import { isFileOf } from "../../modules/modules.js";
import type { AnyDefinition, Plugin } from "./plugin.js";

/** Gives the warning for a module in `modules` that exports a definition, unless that is in use. */
type UseCheck = (module: string, plugins: readonly Plugin[]) => Wording | undefined;

const UNUSED: Wording = {
  message: "This module exports a plugin, but registers nothing",
  help: "List it in the option `plugins` instead of `modules`, and name it in the config.",
};

/**
 * The check for each definition from `definePlugin`, in any copy of this package. A host finds the
 * check here, so that a program which never calls `definePlugin` does not bundle it.
 */
export function useChecks(): WeakMap<object, UseCheck> {
  return sharedGlobally("definitions", "plugins", () => new WeakMap<object, UseCheck>());
}

/** Makes a host warn of a module that only exports this definition. */
export function warnIfUnused(exported: AnyDefinition): void {
  useChecks().set(exported, (module, plugins) => {
    // `start` is compared, because a definition may be registered as a changed copy.
    const isUse = ({ definition, source }: Plugin): boolean =>
      definition.start === exported.start || isFileOf(module, source);
    return plugins.some(isUse) ? undefined : UNUSED;
  });
}
