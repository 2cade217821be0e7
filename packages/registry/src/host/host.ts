import type { ValueOf } from "@muster/internal";
import type { Failure, MultiError, StandardSchema, ValidationError } from "@muster/result";
import type { ResultAsync } from "neverthrow";
import type { Modules } from "../modules/modules.js";
import type { App } from "./running/app.js";
import type { Config } from "../config/config.js";
import type { CheckError, HostError } from "./reporting/errors.js";
import type { HostEvent } from "./reporting/events.js";
import type { PluginInfo } from "./planning/inspect.js";
import type { AnyRef, PluginRef } from "./defining/plugin-ref.js";
import type { Extends, Needs, PluginSpec } from "./defining/definition.js";
import type { StandIn } from "./defining/stand-in.js";

export interface CheckOptions {
  /** Imported first, so that they register their plugins. */
  modules?: Modules | undefined;
  /** Plain objects merge deeply, anything else is replaced, and `undefined` changes nothing. */
  config?: Config | undefined;
  /** The deadline for each import, and for each plugin without its own. Default 10,000. */
  timeoutMs?: number | undefined;
  /** Gives up and rolls back. It has no effect once the call has settled. */
  signal?: AbortSignal | undefined;
  /** Starts just these and what they need, optionally or through points too. The rest are `off`. */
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

export interface StartOptions extends CheckOptions {
  /** Hears of each plugin until it has stopped. What it throws is ignored. */
  onEvent?: ((event: HostEvent) => unknown) | undefined;
}

/** Plugins: single, long-lived parts that start in order and stop in reverse. See `defineHost`. */
export interface Host {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "Host";
  readonly name: string;

  /** Adds a plugin, and returns the handle for `needs` and `app.get`. A clash fails `start`. */
  readonly register: <
    Returned,
    Schema extends StandardSchema | undefined = undefined,
    Given extends Needs<Given> = object,
    Points extends Extends<Points> = object,
    Prepared = void,
  >(
    name: string,
    // The second is for an instance of a class, whose members by those names are its own.
    definition:
      | PluginSpec<Returned, Schema, Given, Points, Prepared>
      | Omit<PluginSpec<Returned, Schema, Given, Points, Prepared>, "extends" | "last" | "prepare">,
  ) => PluginRef<ValueOf<Awaited<Returned>>>;

  /**
   * A dry run: imports the modules, then reports every failed import, clash, unknown name, bad
   * option, missing need and cycle together, or gives the names in starting order.
   */
  readonly check: (options?: StartOptions) => ResultAsync<string[], MultiError<CheckError>>;

  /**
   * Checks, then starts each plugin the moment its needs are ready. If a required one fails or
   * `signal` fires, everything is stopped before this settles. Calls share nothing.
   */
  readonly start: (options?: StartOptions) => ResultAsync<App, MultiError<HostError>>;

  /** The plugins in order of name. A name that clashes has a line for each claimant. */
  readonly list: () => PluginInfo[];

  /**
   * A Mermaid flowchart with an arrow from each plugin to each need, and from each point (a hexagon)
   * to each plugin that extends it. An arrow to something optional is dotted.
   */
  readonly graph: () => string;
}
