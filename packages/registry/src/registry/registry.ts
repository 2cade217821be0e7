import type { ValueOf } from "@muster/internal";
import type {
  AbortError,
  MultiError,
  StandardSchema,
  UnexpectedError,
  ValidationError,
} from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { DuplicateKeyError } from "../keys/clash.js";
import type { Key } from "../keys/key.js";
import type { UnknownKeyError } from "../keys/unknown-key.js";
import type { LoadError } from "../modules/load-error.js";
import type { Modules } from "../modules/modules.js";
import type { CheckedOptions, GivenOptions, OptionsError } from "../options/check-options.js";
import type {
  Advising,
  AsyncDefinition,
  Definition,
  Factory,
  FactoryCall,
  Made,
  SingletonDetails,
  TransientDetails,
} from "./definition.js";
import type { AsyncCall, AsyncEntry, Call, CreateArguments, Entry, PluginEntry } from "./entry.js";
import type { AsyncOnlyError, CreateError } from "./errors.js";
import type { LazyOptions } from "./reservation.js";

/** What `create` can give, apart from bad options. */
export type SyncError = UnknownKeyError | DuplicateKeyError | CreateError | AsyncOnlyError;

/** What `createAsync` can give, apart from bad options. */
export type AsyncError = UnknownKeyError | DuplicateKeyError | CreateError | LoadError | AbortError;

/** What checking a config can give: all that building it can, but for a factory's failure. */
type ConfigError<Built> = MultiError<
  Exclude<Built, CreateError> | ValidationError | UnexpectedError
>;

export interface CheckConfigOptions {
  /** Gives up waiting for a lazy key's module. */
  signal?: AbortSignal | undefined;
}

/** A config, then a call that may be left out if there is no context. */
type ConfigArguments<Context, Last> =
  | [config: unknown, call: Last]
  | (undefined extends Context ? [config: unknown, call?: Partial<Last>] : never);

/** A class decorator, standard or legacy, for classes that can be built from `Arguments`. */
export type Provider<Product, Arguments extends unknown[]> = (
  target: new (...args: Arguments) => Product,
  context?: unknown,
) => void;

/** One line of {@link Registry.list}. */
export interface EntryInfo {
  key: string;
  aliases: string[];
  description: string | undefined;
  /** The file and line of the `register` call; until a lazy key has one, where it was reserved. */
  source: string;
  /** False for a lazy key whose module has not registered it yet. */
  loaded: boolean;
  /** The plugin that has this entry in its `entries`. Absent for the registry's own entries. */
  plugin?: string;
}

/** Interchangeable implementations of one interface, made on demand by key. See `defineRegistry`. */
export interface Registry<Product, Context = void> {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "Registry";
  readonly name: string;

  /** Adds an entry whose factory is async. Only `createAsync` and `fromConfigAsync` can build it. */
  register<Returned extends Made<Product>, Schema extends StandardSchema | undefined = undefined>(
    key: Key,
    definition: Advising<
      "Declare an async factory as createAsync, not as create",
      AsyncDefinition<Returned, Schema, Context>
    >,
  ): AsyncEntry<ValueOf<Returned>, GivenOptions<Schema>, Context>;
  /** Adds an entry. A clash does not throw: that key fails until it is gone, and `check` lists it. */
  register<Returned extends Made<Product>, Schema extends StandardSchema | undefined = undefined>(
    key: Key,
    definition: Definition<Returned, Schema, Context>,
  ): Entry<ValueOf<Returned>, GivenOptions<Schema>, Context>;
  /** Adds an entry that has only a sync factory. */
  register<Returned extends Made<Product>>(
    key: Key,
    factory: Factory<Returned, undefined, Context>,
  ): Entry<ValueOf<Returned>, GivenOptions<undefined>, Context>;

  /** `defineEntry` for an async factory. */
  defineEntry<
    Returned extends Made<Product>,
    Schema extends StandardSchema | undefined = undefined,
  >(
    key: Key,
    definition: AsyncDefinition<Returned, Schema, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<Schema>>;
  /** Takes what `register` takes, and registers nothing. Put the result in a plugin's `entries`. */
  defineEntry<
    Returned extends Made<Product>,
    Schema extends StandardSchema | undefined = undefined,
  >(
    key: Key,
    definition: Definition<Returned, Schema, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<Schema>>;
  /** `defineEntry` for an entry that has only a sync factory. */
  defineEntry<Returned extends Made<Product>>(
    key: Key,
    factory: Factory<Returned, undefined, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<undefined>>;

  /** Registers a class that is built once, with no arguments. */
  provide(key: Key, definition: SingletonDetails): Provider<Product, []>;
  /** `register` as a class decorator. The class is built as `new Class(options, call)`. */
  provide<Schema extends StandardSchema | undefined = undefined>(
    key: Key,
    definition?: TransientDetails<Schema>,
  ): Provider<Product, [options: CheckedOptions<Schema>, call: FactoryCall<Context>]>;

  /**
   * Reserves a key. The first `createAsync` calls `load`, and the module registers itself; a failed
   * load is tried again. Loaded or not, the key is async only and has only the aliases given here.
   */
  lazy(key: Key, load: () => unknown, options?: LazyOptions): void;
  /** Reserves each module's file name less the extension; for an `index` file, its folder's name. */
  lazy(modules: Modules, options?: Pick<LazyOptions, "timeoutMs" | "once">): void;

  /** Checks the options, then calls the factory registered under this key or alias. */
  create(
    key: Key,
    ...args: CreateArguments<unknown, Context, Call<Context>>
  ): Result<Product, SyncError | OptionsError>;

  /**
   * Like `create`, for any entry: lazy, async or neither. After `signal` fires nothing new starts,
   * but a factory under way is awaited and its success returned, so that nothing it opened is lost.
   */
  createAsync(
    key: Key,
    ...args: CreateArguments<unknown, Context, AsyncCall<Context>>
  ): ResultAsync<Product, AsyncError | OptionsError>;

  /** `create` from an object such as `{ type: "csv", delimiter: ";" }`: a tag, then the options. */
  fromConfig(
    ...args: ConfigArguments<Context, Call<Context>>
  ): Result<Product, MultiError<SyncError | ValidationError | UnexpectedError>>;

  /** `createAsync` from a tagged object. */
  fromConfigAsync(
    ...args: ConfigArguments<Context, AsyncCall<Context>>
  ): ResultAsync<Product, MultiError<AsyncError | ValidationError | UnexpectedError>>;

  /** What `fromConfig` would find wrong with a config, without calling a factory. */
  checkConfig(config: unknown): Result<void, ConfigError<SyncError>>;

  /** The same for `fromConfigAsync`. It imports a lazy key's module, which holds the schema. */
  checkConfigAsync(
    config: unknown,
    options?: CheckConfigOptions,
  ): ResultAsync<void, ConfigError<AsyncError>>;

  /** Whether anything claims this key or alias. Loads nothing. */
  has(key: Key): boolean;

  /** The keys as strings, sorted by code unit, without aliases. */
  keys(): string[];

  /** The entries in order of key. A key that clashes has a line for each claimant. */
  list(): EntryInfo[];

  /** Every clash, each with its key or alias as its path. */
  check(): Result<void, MultiError<DuplicateKeyError>>;

  /** A child that sees this registry's entries, later ones too, and may shadow them. */
  fork(): Registry<Product, Context>;
}
