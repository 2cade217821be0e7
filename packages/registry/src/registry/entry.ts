import type { AbortError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { Key } from "../keys/key.js";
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
 * Options, then a call that may be left out if there is no context. The form with both is outside
 * the condition, so that code which is generic in `Context` can still use it.
 */
export type CreateArguments<Options, Context, Last> =
  | [options: Options, call: Last]
  | (undefined extends Context
      ? undefined extends Options
        ? [options?: Options, call?: Partial<Last>]
        : [options: Options, call?: Partial<Last>]
      : never);

/** What `typed` and `ConfigOf` read from an entry. No entry has these members at run time. */
export interface EntryTypes<Product, Options, K = Key> {
  /** Only a type. The two wide members let one variable hold entries with different keys. */
  readonly "~key"?: K | (string & {}) | (number & {});
  /** Only a type. */
  readonly "~options"?: (options: Options) => void;
  /** Only a type. In a tuple, so that a product may be `undefined`. */
  readonly "~product"?: readonly [Product];
}

/** What entries with sync and async factories have in common. */
export interface BaseEntry<Product, Options, Context, K> extends EntryTypes<Product, Options, K> {
  readonly key: string;
  readonly createAsync: (
    ...args: CreateArguments<Options, Context, AsyncCall<Context>>
  ) => ResultAsync<Product, OptionsError | CreateError | AbortError>;
  /** Removes this registration, for tests and hot reload. An entry that it replaced counts again. */
  readonly remove: () => void;
}

/**
 * One registration, with its exact types. It always builds with its own factory, even while its
 * key clashes or is overridden.
 */
export interface Entry<
  Product,
  Options = NoOptions | undefined,
  Context = void,
  K = Key,
> extends BaseEntry<Product, Options, Context, K> {
  readonly create: (
    ...args: CreateArguments<Options, Context, Call<Context>>
  ) => Result<Product, OptionsError | CreateError>;
}

/** An {@link Entry} whose factory is async. */
export interface AsyncEntry<
  Product,
  Options = NoOptions | undefined,
  Context = void,
  K = Key,
> extends BaseEntry<Product, Options, Context, K> {
  readonly create: (
    ...args: CreateArguments<Options, Context, Call<Context>>
  ) => Result<never, AsyncOnlyError>;
}

/** An entry that is not registered, for a plugin's `entries`. From `registry.defineEntry`. */
export interface PluginEntry<Product, Options = NoOptions | undefined, K = Key> extends EntryTypes<
  Product,
  Options,
  K
> {
  /** Only a type. */
  readonly "~muster": "PluginEntry";
}
