import { AbortError, defineError, UnexpectedError, ValidationError } from "@muster/result";
import { DuplicateKeyError } from "../../keys/clash.js";
import { defineErrorWithCause } from "../../keys/error-with-cause.js";
import { quote, quoteSome } from "../../keys/quote.js";
import { UnknownKeyError } from "../../keys/unknown-key.js";
import { LoadError } from "../../modules/load-error.js";

/** A plugin that another needs, or that `app.get` asked for, is not registered, is off or is not running. The help says why. */
export class MissingPluginError
  extends /* @__PURE__ */ defineError("MissingPluginError", {
    scope: "muster",
    stack: false,
    message: ({ plugin, neededBy }: { plugin: string; neededBy?: string }) =>
      neededBy === undefined
        ? `Plugin ${quote(plugin)} is not running`
        : `Plugin ${quote(neededBy)} needs ${quote(plugin)}, which is missing`,
  }) {}

/**
 * Plugins need each other. In `cycle` each needs the next, and the last needs the first. If some of
 * them are extension points, which need the plugins that extend them, `pointsAt` has their indexes.
 * No need is reported in two cycles.
 */
export class CycleError
  extends /* @__PURE__ */ defineError("CycleError", {
    scope: "muster",
    stack: false,
    message: ({ cycle, pointsAt }: { cycle: readonly string[]; pointsAt?: readonly number[] }) =>
      `Plugins need each other in a cycle: ${quoteSome([...cycle, ...cycle.slice(0, 1)], " → ")}` +
      (pointsAt?.length
        ? `, through the extension point${pointsAt.length > 1 ? "s" : ""} ${quoteSome(pointsAt.flatMap((index) => cycle[index] ?? []))}`
        : ""),
    help: "Remove one of these needs, or move what they share into a plugin of its own.",
  }) {}

/**
 * A plugin failed to start. `cause` is what it threw, returned as Err or gave to `fail`, or a
 * `TimeoutError`; `skipped` names the plugins that did not start for that reason. They get no error of their own.
 */
export class StartError
  extends /* @__PURE__ */ defineErrorWithCause("StartError", {
    scope: "muster",
    stack: false,
    message: ({ plugin, skipped }: { plugin: string; skipped: readonly string[] }) =>
      `Plugin ${quote(plugin)} failed to start` +
      (skipped.length ? ` (skipped: ${quoteSome(skipped)})` : ""),
  }) {}

/** An `onStop` callback failed. `cause` is what it threw or returned as Err, or a `TimeoutError`. */
export class StopError
  extends /* @__PURE__ */ defineErrorWithCause("StopError", {
    scope: "muster",
    stack: false,
    message: ({ plugin }: { plugin: string }) => `Plugin ${quote(plugin)} failed to stop`,
  }) {}

/** A plugin broke after the app had started. Only `app.done` has it. `cause` is what it gave to `fail`. */
export class CrashError
  extends /* @__PURE__ */ defineErrorWithCause("CrashError", {
    scope: "muster",
    stack: false,
    message: ({ plugin }: { plugin: string }) => `Plugin ${quote(plugin)} crashed`,
  }) {}

/**
 * All that `host.check` can report. The report is sorted by name whatever the timing, and each path
 * starts with the name of a plugin or a module.
 *
 * - `LoadError`: an import failed.
 * - `DuplicateKeyError`: several plugins have one name, or a plugin's entry has a key that is taken.
 * - `UnknownKeyError`: the config has a name that no plugin has.
 * - `ValidationError`: an option or a layer is wrong.
 * - `UnexpectedError`: a schema or `prepare` threw or timed out, or `prepare` failed with another kind of error.
 * - `MissingPluginError`: a need is not registered, or is off.
 * - `CycleError`: plugins need each other.
 * - `AbortError`: `signal` fired. It comes last, with an empty path. Plugins that only obeyed it are not listed.
 *
 * These errors are about your config, so `toProblem` makes a bare 500 of them, inside another aggregate
 * too. That needs a copy of `@muster/result` that is at least as recent as this package.
 */
export type CheckError =
  | LoadError
  | DuplicateKeyError
  | UnknownKeyError
  | ValidationError
  | UnexpectedError
  | MissingPluginError
  | CycleError
  | AbortError;

/**
 * All that `host.start` can report: each {@link CheckError}, failures to start, and failures to stop
 * again afterwards. A report includes the optional plugins that failed.
 */
export type HostError = CheckError | StartError | StopError;

/** Whether the report of a check may hold `error` as it is. */
export function isCheckError(error: unknown): error is CheckError {
  const ours = [LoadError, DuplicateKeyError, UnknownKeyError, MissingPluginError, CycleError];
  return [...ours, ValidationError, UnexpectedError, AbortError].some((kind) => kind.is(error));
}
