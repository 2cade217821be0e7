import type { ValueOf } from "@muster/internal";
import type { Failure, MultiError, StandardSchema, ValidationError } from "@muster/result";
import type { ResultAsync } from "neverthrow";
import type { Modules } from "../modules/modules.js";
import type { PluginList } from "../modules/plugins.js";
import type { App } from "./running/app.js";
import type { Config } from "../config/config.js";
import type { CheckError, HostError } from "./reporting/errors.js";
import type { HostEvent } from "./reporting/events.js";
import type { PluginInfo } from "./planning/inspect.js";
import type { AnyRef, PluginRef } from "./defining/plugin-ref.js";
import type {
  Extends,
  Needs,
  PlainOnlyKey,
  PluginSpec,
  WithoutStart,
} from "./defining/definition.js";
import type { StandIn } from "./defining/stand-in.js";

/** The options of `host.check`. `host.start` and `runHost` take them too. */
export interface CheckOptions {
  /**
   * Your program's own files. They are imported first, so that they register their plugins. If one
   * fails, the config and the needs for the name of its file are not reported as well.
   */
  modules?: Modules | undefined;
  /**
   * The plugins that the config may name, from `findPlugins` or written by hand as
   * `{ pdf: () => import("docsmith-plugin-pdf") }`.
   *
   * One is imported only if a layer names it and leaves it on. Being installed or needed does not turn
   * it on, and nor does a variable for one of its options. Its default export is its definition, for
   * this call only: the host does not change. A name that is registered or has a stand-in is not imported.
   *
   * A plugin that cannot be used is one `LoadError` under its name. Its config and the needs for it
   * are not reported as well, and no `prepare` that needs a registry is called.
   */
  plugins?: PluginList | undefined;
  /** Plain objects merge deeply, anything else is replaced, and `undefined` changes nothing. */
  config?: Config | undefined;
  /** The deadline for each import, and for each plugin without its own. Default 10,000. */
  timeoutMs?: number | undefined;
  /**
   * Cancels the call. Plugins that are starting are awaited until their deadlines, and then all are
   * stopped. It has no effect once the call has settled.
   */
  signal?: AbortSignal | undefined;
  /**
   * Starts just these and what they need. That includes optional needs, the plugins that extend a
   * needed point, and those with entries for a needed registry. The rest are `off`.
   */
  only?: readonly AnyRef[] | undefined;
  /** Values from `standIn` that take the places of plugins, in this call alone. */
  replace?: readonly StandIn[] | undefined;
  /**
   * Called with each setting that is almost surely a mistake but does not stop the start, such as a
   * key that the schema drops or a misspelt variable. What it throws is ignored.
   */
  onWarning?: ((warning: Failure<ValidationError>) => unknown) | undefined;
  /** Puts warnings in the report instead of calling `onWarning`, so nothing starts. Default false. */
  strict?: boolean | undefined;
}

/** The options of `host.start`. */
export interface StartOptions extends CheckOptions {
  /** Called as each plugin starts, fails, is skipped or stops. What it throws is ignored. */
  onEvent?: ((event: HostEvent) => unknown) | undefined;
}

/** Plugins: single, long-lived parts that start in order and stop in reverse. See `defineHost`. */
export interface Host {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "Host";
  readonly name: string;

  /**
   * Adds a plugin, and returns the handle for `needs` and `app.get`. Two plugins with one name do not
   * throw here: `check` and `start` report them. See {@link PluginSpec} for the keys of a definition.
   */
  readonly register: <
    Returned = undefined,
    Schema extends StandardSchema | undefined = undefined,
    Given extends Needs<Given> = object,
    Points extends Extends<Points> = object,
    Prepared = void,
  >(
    name: string,
    // The last is for an instance of a class, whose members with those names are its own.
    definition:
      | PluginSpec<Returned, Schema, Given, Points, Prepared>
      | WithoutStart<PluginSpec<Returned, Schema, Given, Points, Prepared>>
      | Omit<PluginSpec<Returned, Schema, Given, Points, Prepared>, PlainOnlyKey>,
  ) => PluginRef<ValueOf<Awaited<Returned>>>;

  /**
   * A dry run: imports the modules and the plugins that the config names, checks the options and
   * calls each `prepare`. It gives the names in starting order, or reports every failed import, clash,
   * unknown name, bad option, missing need and cycle together. See {@link CheckError}.
   */
  readonly check: (options?: StartOptions) => ResultAsync<string[], MultiError<CheckError>>;

  /**
   * Checks, and starts nothing if that fails. Then it starts each plugin as soon as its needs are
   * ready. A failure holds up only the plugins that need the failed one, so one run shows every root
   * cause. If a required plugin fails or is skipped, or `signal` fires, everything is stopped before
   * this settles. Calls share nothing, and may run side by side. See {@link HostError}.
   */
  readonly start: (options?: StartOptions) => ResultAsync<App, MultiError<HostError>>;

  /** The registered plugins in order of name. A name that clashes has a line for each registration. */
  readonly list: () => PluginInfo[];

  /**
   * A Mermaid flowchart with an arrow from each plugin to each need, and from each point (a hexagon)
   * to each plugin that extends it. An arrow to something optional is dotted.
   */
  readonly graph: () => string;
}
