import type { AbortError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { NoOptions, OptionsError } from "../options/check-options.js";
import type { AsyncOnlyError, CreateError } from "./errors.js";

/** The last argument of `create` and `fromConfig`. */
export interface Call<Context> {
  context: Context;
}

/** The last argument of `createAsync` and `fromConfigAsync`. */
export interface AsyncCall<Context> extends Call<Context> {
  signal?: AbortSignal | undefined;
}

/**
 * Options, then a call that may be left out if there is no context. The full form stands outside
 * the condition, so that code which is generic in `Context` can still use it.
 */
export type CreateArguments<Options, Context, Last> =
  | [options: Options, call: Last]
  | (undefined extends Context
      ? undefined extends Options
        ? [options?: Options, call?: Partial<Last>]
        : [options: Options, call?: Partial<Last>]
      : never);

/** What entries with sync and async factories have in common. */
export interface BaseEntry<Product, Options, Context> {
  readonly key: string;
  readonly createAsync: (
    ...args: CreateArguments<Options, Context, AsyncCall<Context>>
  ) => ResultAsync<Product, OptionsError | CreateError | AbortError>;
  /** Takes this registration back, for tests and hot reload. What it replaced applies again. */
  readonly remove: () => void;
}

/**
 * One registration, with its exact types. It always builds with its own factory, even while its
 * key clashes or is overridden.
 */
export interface Entry<Product, Options = NoOptions | undefined, Context = void> extends BaseEntry<
  Product,
  Options,
  Context
> {
  readonly create: (
    ...args: CreateArguments<Options, Context, Call<Context>>
  ) => Result<Product, OptionsError | CreateError>;
}

/** An {@link Entry} whose factory is async. */
export interface AsyncEntry<
  Product,
  Options = NoOptions | undefined,
  Context = void,
> extends BaseEntry<Product, Options, Context> {
  readonly create: (
    ...args: CreateArguments<Options, Context, Call<Context>>
  ) => Result<never, AsyncOnlyError>;
}

/** An entry that is not registered, for a plugin's `entries`. From `registry.defineEntry`. */
export interface PluginEntry<Product, Options = NoOptions | undefined> {
  /** Only a type. */
  readonly "~muster": "PluginEntry";
  /** Only a type. */
  readonly "~makes"?: (options: Options) => Product;
}
