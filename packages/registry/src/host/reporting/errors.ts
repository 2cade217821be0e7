import { showingCauses } from "@muster/internal";
import {
  defineError,
  MultiError,
  type AbortError,
  type UnexpectedError,
  type ValidationError,
} from "@muster/result";
import type { DuplicateKeyError } from "../../keys/clash.js";
import { quote, quoteSome } from "../../keys/quote.js";
import type { UnknownKeyError } from "../../keys/unknown-key.js";
import type { LoadError } from "../../modules/load-error.js";

/** A plugin that another needs, or that `app.get` asked for, is not there. The help says why. */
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
 * `TimeoutError`; `skipped` names all that did not start for that reason.
 */
export class StartError
  extends /* @__PURE__ */ showingCauses(
    MultiError,
    /* @__PURE__ */ defineError("StartError", {
      scope: "muster",
      stack: false,
      message: ({ plugin, skipped }: { plugin: string; skipped: readonly string[] }) =>
        `Plugin ${quote(plugin)} failed to start` +
        (skipped.length ? ` (skipped: ${quoteSome(skipped)})` : ""),
    }),
  ) {}

/** An `onStop` callback failed. `cause` is what it threw or returned as Err, or a `TimeoutError`. */
export class StopError
  extends /* @__PURE__ */ showingCauses(
    MultiError,
    /* @__PURE__ */ defineError("StopError", {
      scope: "muster",
      stack: false,
      message: ({ plugin }: { plugin: string }) => `Plugin ${quote(plugin)} failed to stop`,
    }),
  ) {}

/** A plugin broke after the app had started. `cause` is what it gave to `fail`. */
export class CrashError
  extends /* @__PURE__ */ showingCauses(
    MultiError,
    /* @__PURE__ */ defineError("CrashError", {
      scope: "muster",
      stack: false,
      message: ({ plugin }: { plugin: string }) => `Plugin ${quote(plugin)} crashed`,
    }),
  ) {}

/** All that `host.check` can report. */
export type CheckError =
  | LoadError
  | DuplicateKeyError
  | UnknownKeyError
  | ValidationError
  | UnexpectedError
  | MissingPluginError
  | CycleError
  | AbortError;

/** All that `host.start` can report. */
export type HostError = CheckError | StartError | StopError;
