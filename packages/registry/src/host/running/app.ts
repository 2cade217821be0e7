import type { Failure, MultiError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { AnyRegistry } from "../../registry/plugin-entry.js";
import type { AnyPoint } from "../defining/extension-point.js";
import type { PluginRef } from "../defining/plugin-ref.js";
import type { CrashError, MissingPluginError, StartError, StopError } from "../reporting/errors.js";
import type { PluginState } from "./instance.js";

/** `Symbol.asyncDispose` if the user's `lib` has it, so that these types compile either way. */
type AsyncDispose = SymbolConstructor extends { asyncDispose: infer Key extends symbol }
  ? Key
  : never;

/**
 * A point whose list is a `List`. It leaves out `unknown`, so that `Parameters<App["get"]>` has only
 * plugins. An overload would do that too, but `refs.map(app.get)` would lose its type.
 */
type PointOf<List> = unknown extends List ? never : AnyPoint & { readonly "~value": List };

/** A registry whose forks are of this type. It leaves out `unknown` for the same reason. */
type RegistryOf<Fork> = unknown extends Fork ? never : AnyRegistry & { fork(): Fork };

/** One item of {@link App.plugins}. */
export interface PluginStatus {
  readonly name: string;
  readonly state: PluginState;
  /** How long its `start` took; 0 if that never ran. */
  readonly ms: number;
  /** The file and line of the `register` call. For an imported plugin, its package or else its name. */
  readonly source: string;
}

/** The options of `app.stop`. */
export interface StopOptions {
  /** The deadline for each `onStop` callback. Default: the one under which its plugin started. */
  timeoutMs?: number | undefined;
}

/** A host that has started. `await using` stops it, and throws what `done` holds. */
export interface App extends Record<AsyncDispose, () => Promise<void>> {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "App";
  /** The plugins as they stand now: in starting order, then those that are off. */
  readonly plugins: readonly PluginStatus[];
  /** The failures of optional plugins. If there are any, `new MultiError(app.warnings)` makes a report. */
  readonly warnings: readonly Failure<StartError | StopError>[];
  /**
   * A plugin's value, or a `MissingPluginError` if it is off, did not start or has stopped. For an
   * extension point it always gives the list, and for a registry the fork with the plugins' entries.
   */
  readonly get: <Value>(
    plugin: PluginRef<Value, boolean> | PointOf<Value> | RegistryOf<Value>,
  ) => Result<Value, MissingPluginError>;
  /**
   * Settles when the app has stopped, whether by `stop` or because a plugin called `fail`. It has every
   * `StopError` and, unlike the result of `stop`, every `CrashError`.
   */
  readonly done: ResultAsync<void, MultiError<CrashError | StopError>>;
  /**
   * Stops each plugin after all that need it. A callback that fails does not stop the others, and one
   * that hangs delays them only until its deadline. A second call gives the first one's result.
   */
  readonly stop: (options?: StopOptions) => ResultAsync<void, MultiError<StopError>>;
}
