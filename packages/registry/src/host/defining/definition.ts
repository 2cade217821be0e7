import type { ValueOf } from "@muster/internal";
import type { CheckedOptions } from "../../options/check-options.js";
import type { AnyPluginEntry, AnyRegistry } from "../../registry/plugin-entry.js";
import type {
  NeededRegistries,
  NeededValues,
  PluginContext,
  PrepareContext,
  StartContext,
} from "./context.js";
import type { AnyPoint } from "./extension-point.js";
import type { AnyRef } from "./plugin-ref.js";

/** Plugins, points and registries, under the names by which a plugin wants to receive them. */
export type Needs<Given> = Record<keyof Given, AnyRef | AnyPoint | AnyRegistry>;

/** Points, under the names by which a plugin wants to add to them. */
export type Extends<Points> = Record<keyof Points, AnyPoint>;

/** The keys that any definition may have, an instance of a class too. For all keys, see {@link PluginSpec}. */
export interface PluginDefinition<Returned = unknown, Schema = undefined, Given = object> {
  /** Text for `host.list()`. */
  description?: string | undefined;
  /** Any Standard Schema, for this plugin's part of the config. Without one, every option is refused. */
  options?: Schema;
  /**
   * What `start` receives as `needs`.
   *
   * - A plugin, as the handle from `register` or a `pluginRef`, gives its value. It starts before this
   *   plugin and stops after it.
   * - An extension point gives the list of what other plugins added to it.
   * - A registry gives a fork that also has the `entries` of the plugins that are on. Each start has
   *   one fork, which all its plugins share. Registries are matched by name.
   */
  needs?: Given;
  /** The deadline for `prepare`, `start` and each `onStop` callback. Default: that of `host.start`. */
  timeoutMs?: number | undefined;
  /**
   * Replaces the plugin with the same name, whichever was registered first. Nothing checks that it
   * gives the same type. Default false.
   */
  override?: boolean | undefined;
  /** Makes a failure to start only a warning, unless a required plugin needs this one. Default false. */
  optional?: boolean | undefined;
  /**
   * Returns what dependents receive, or a Result of it, or a promise of either. It fails by throwing,
   * rejecting, returning an Err or missing its deadline.
   */
  start: (context: PluginContext<CheckedOptions<Schema>, NeededValues<Given>>) => Returned;
}

/** The keys that are read only from a plain object: a class may have its own members with these names. */
export type PlainOnlyKey = "extends" | "entries" | "last" | "once" | "prepare";

/**
 * A plugin's definition as a plain object. `extends`, `entries`, `last`, `once` and `prepare` are not
 * read from an instance of a class, which may have its own members with those names.
 */
export interface PluginSpec<
  Returned = unknown,
  Schema = undefined,
  Given = object,
  Points = object,
  Prepared = void,
> extends Omit<PluginDefinition<Returned, Schema, Given>, "start"> {
  /** The extension points that `start` adds to, through `extend`. */
  extends?: Points;
  /**
   * Values from `registry.defineEntry`. While this plugin is on, whoever needs that registry finds them
   * in it. With an entry, `start` may be left out, and the plugin's value is then `undefined`.
   *
   * An entry sees neither the plugin's options nor its value, and does not wait for its `start`: use
   * an extension point for that. A key that the registry or another plugin also has is a
   * `DuplicateKeyError` in the check, unless one entry says `override`.
   */
  entries?: readonly AnyPluginEntry[] | undefined;
  /**
   * For listeners and consumers. Starts after the other plugins, and only if the required ones started,
   * and stops before them. It does not wait for those that are `last` or need one that is. Default false.
   */
  last?: boolean | undefined;
  /**
   * For a `global` host, when the file that registers this plugin may be loaded twice, as ESM and as
   * CommonJS. It is ignored if another plugin with `once` and the same `override` has the name. Default false.
   */
  once?: boolean | undefined;
  /**
   * The part of starting that only reads. It runs in every check, dry runs too, and `start` receives
   * its value as `prepared`. Write it above `start`, as TypeScript infers from the top down.
   *
   * It receives the registries in `needs`, and no other need. It is not called if the plugin needs a
   * registry whose entries may be wrong because of another failure, such as a failed import.
   */
  prepare?:
    | ((context: PrepareContext<CheckedOptions<Schema>> & NeededRegistries<Given>) => Prepared)
    | undefined;
  /**
   * Returns what dependents receive, or a Result of it, or a promise of either. It fails by throwing,
   * rejecting, returning an Err or missing its deadline.
   */
  start: (
    context: StartContext<
      CheckedOptions<Schema>,
      NeededValues<Given>,
      Points,
      ValueOf<Awaited<Prepared>>
    >,
  ) => Returned;
}

/** A definition that has entries, and so can do without `start`. */
export type WithoutStart<Spec> = Omit<Spec, "entries" | "start"> & {
  entries: readonly AnyPluginEntry[];
  start?: undefined;
};
