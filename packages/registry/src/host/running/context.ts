import { NO_OPTIONS } from "../../options/check-options.js";
import type { LazyController } from "../../waiting/lazy-controller.js";
import type { ExtendOptions, StartContext } from "../defining/context.js";
import { valuesFor } from "../defining/plugin.js";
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

/** What a plugin's `start` receives. */
export function createContext(
  instance: Instance,
  needs: object,
  added: Contributions,
): StartContext {
  const { plugin, options, prepared } = instance.step;
  const adderTo = (point: string) => (value: unknown, options?: ExtendOptions) =>
    added.add(instance, point, value, options);
  const context: Omit<StartContext, "signal"> & { [CONTROLLER]: LazyController } = {
    options: plugin.schema ? options : NO_OPTIONS,
    needs,
    prepared,
    extend: valuesFor(plugin.extends, ({ name }) => adderTo(name)),
    onStop: (callback) => instance.cleanup.add(callback),
    fail: (error) => instance.fail(error),
    [CONTROLLER]: instance.controller,
  };
  return Object.defineProperty(context, "signal", SIGNAL) as typeof context & StartContext;
}
