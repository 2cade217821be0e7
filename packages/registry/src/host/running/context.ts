import { setOwn } from "@muster/internal";
import { NO_OPTIONS } from "../../options/check-options.js";
import type { LazyController } from "../../waiting/lazy-controller.js";
import type { StartContext } from "../defining/context.js";
import { isPoint } from "../defining/extension-point.js";
import { registriesFor, type Forks } from "../planning/forks.js";
import type { Contributions } from "./contributions.js";
import type { Instance } from "./instance.js";

const CONTROLLER = /* @__PURE__ */ Symbol("controller");

/**
 * An own property, so that `{ ...context }` has it. One getter serves all contexts: with one in the
 * literal, the engine gives each a shape of its own, which only a full garbage collection frees.
 */
const SIGNAL: PropertyDescriptor & ThisType<{ [CONTROLLER]: LazyController }> = {
  enumerable: true,
  configurable: true,
  get() {
    return this[CONTROLLER].signal;
  },
};

/** What a plugin's `start` receives. All that it needs must have settled. */
export function createContext(
  instance: Instance,
  instances: ReadonlyMap<string, Instance>,
  contributions: Contributions,
  forks: Forks,
): StartContext {
  const { plugin, options, prepared } = instance.step;
  const needs = registriesFor(plugin, forks);
  for (const [as, need] of plugin.needs) {
    setOwn(needs, as, isPoint(need) ? contributions.listOf(need) : instances.get(need.name)?.value);
  }
  const context: Omit<StartContext, "signal"> & { [CONTROLLER]: LazyController } = {
    options: plugin.schema ? options : NO_OPTIONS,
    needs,
    prepared,
    extend: contributions.extendFor(instance),
    onStop: (callback) => instance.cleanup.add(callback),
    fail: (error) => instance.fail(error),
    [CONTROLLER]: instance.controller,
  };
  return Object.defineProperty(context, "signal", SIGNAL) as typeof context & StartContext;
}
