import type { AnyRegistry } from "../../registry/plugin-entry.js";
import type { Contribution, ExtensionPoint } from "./extension-point.js";
import type { PluginRef } from "./plugin-ref.js";

/** The value of each need: maybe `undefined` for an optional one, a list for a point, a fork for a registry. */
export type NeededValues<Given> = {
  -readonly [Name in keyof Given]: Given[Name] extends PluginRef<infer Value, infer Optional>
    ? Value | (true extends Optional ? undefined : never)
    : Given[Name] extends ExtensionPoint<infer Value>
      ? readonly Contribution<Value>[]
      : Given[Name] extends AnyRegistry
        ? Given[Name]
        : never;
};

/** The names of the registries among a plugin's needs. */
type RegistryNames<Given> = {
  [Name in keyof Given]: Given[Name] extends AnyRegistry ? Name : never;
}[keyof Given];

/** What `prepare` also receives if the plugin needs a registry. Otherwise this adds nothing. */
export type NeededRegistries<Given> = [RegistryNames<Given>] extends [never]
  ? unknown
  : {
      /** The registries among the needs, with the plugins' entries. No plugin has started yet. */
      readonly needs: { [Name in RegistryNames<Given>]: Given[Name] };
    };

/** The options of a function in `extend`. */
export interface ExtendOptions {
  /** Lower comes first in the list. For ties, see `extensionPoint`. Default 0. */
  order?: number | undefined;
}

/** For each point in `extends`, the function that adds to it. */
export type Extend<Points> = {
  readonly [Name in keyof Points]: (
    value: Points[Name] extends ExtensionPoint<infer Value> ? Value : never,
    options?: ExtendOptions,
  ) => void;
};

/** The part of a {@link StartContext} that most plugins need, and all that a test of one has to build. */
export interface PluginContext<Options = unknown, Values = unknown> {
  /** The output of the plugin's schema. */
  readonly options: Options;
  /** The value of each need, under the name that it has in the definition's `needs`. */
  readonly needs: Values;
  /** Fires when this plugin's start fails, times out or is aborted, and when it begins to stop. */
  readonly signal: AbortSignal;
  /**
   * Adds a callback that releases something. Call it right after opening that thing. The callbacks
   * run last in, first out, even if the plugin then fails to start. One that is added after a failure
   * runs at once, and a `host.start` in progress waits for it. A callback fails by throwing, rejecting,
   * returning an Err or missing its deadline.
   */
  readonly onStop: (callback: () => unknown) => void;
}

/** What a plugin's `start` receives. Only a host makes one, and it may gain members. */
export interface StartContext<
  Options = unknown,
  Values = unknown,
  Points = object,
  Prepared = unknown,
> extends PluginContext<Options, Values> {
  /** What `prepare` gave. */
  readonly prepared: Prepared;
  /** Adds to the points in `extends`. It throws once this plugin's start has settled. */
  readonly extend: Extend<Points>;
  /**
   * Reports that the plugin broke, as in `server.on("error", fail)`. It never throws. Do not pass it
   * an abort that `signal` caused. One error is reported once, even if it is also thrown.
   *
   * - While this plugin starts: its start ends at once, as if it had thrown. For an optional plugin,
   *   this call and later ones are warnings.
   * - After that, during `host.start`: a `StartError`, even for an optional plugin. No more plugins
   *   start, and the rest are stopped.
   * - While the app runs or stops: a `CrashError` in `app.done`, even for an optional plugin. The app stops.
   * - After the app has stopped: only a `failed` event.
   */
  readonly fail: (error: unknown) => void;
}

/** What a plugin's `prepare` receives. If the plugin needs a registry, it also has `needs`. */
export interface PrepareContext<Options = unknown> {
  /** The output of the plugin's schema. */
  readonly options: Options;
  /** Fires at the deadline, and when the check is aborted. */
  readonly signal: AbortSignal;
}
