import type { ValueOf } from "@muster/internal";
import type { MultiError, StandardSchema, UnexpectedError, ValidationError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { DuplicateKeyError } from "../keys/clash.js";
import type { Key } from "../keys/key.js";
import type { Modules } from "../modules/modules.js";
import type { CheckedOptions, GivenOptions, OptionsError } from "../options/check-options.js";
import type {
  AsyncDefinition,
  Definition,
  Factory,
  FactoryCall,
  Made,
  SingletonDetails,
  TransientDetails,
} from "./definition.js";
import type { AsyncCall, AsyncEntry, Call, CreateArguments, Entry, PluginEntry } from "./entry.js";
import type { AsyncError, CreateError, SyncError } from "./errors.js";
import type { MistakenDefinition } from "./mistaken-definition.js";
import type { LazyOptions } from "./reservation.js";
import type { ByKey, EntryOf, TypedCreate } from "./typed.js";

/** An options schema, or none. */
type AnySchema = StandardSchema | undefined;

/** What checking a config can give: all that building it can, but for a factory's failure. */
type ConfigError<Built> = MultiError<
  Exclude<Built, CreateError> | ValidationError | UnexpectedError
>;

/** The last argument of `checkConfigAsync`. */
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

/** One item of {@link Registry.list}. */
export interface EntryInfo {
  key: string;
  /** The other keys that lead to this entry, sorted. */
  aliases: string[];
  description: string | undefined;
  /**
   * The file and line of the `register` call, or of the `lazy` call until that key is loaded. It
   * comes from a stack trace, so in a bundle it names the bundle, unless source maps are on.
   */
  source: string;
  /** False for a lazy key whose module has not registered it yet. */
  loaded: boolean;
  /** The plugin that has this entry in its `entries`. Absent for the registry's own entries. */
  plugin?: string;
}

/**
 * Interchangeable implementations of one interface, made on demand by key. Only `defineRegistry`
 * makes one, and later releases may add members. Each method's type has only the errors it can give.
 */
export interface Registry<Product, Context = void> {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "Registry";
  readonly name: string;

  /** Adds an entry whose factory is async. Only `createAsync` and `fromConfigAsync` can build it. */
  register<
    Returned extends Made<Product>,
    Schema extends AnySchema = undefined,
    K extends Key = Key,
  >(
    key: K,
    definition: AsyncDefinition<Returned, Schema, Context>,
  ): AsyncEntry<ValueOf<Returned>, GivenOptions<Schema>, Context, K>;
  /**
   * Adds an entry. A clash does not throw, and the order of registration decides nothing: that key or
   * alias fails until the clash is gone, the others keep working, and `check` lists it.
   * It throws only for misuse, such as a definition without a factory.
   *
   * @example
   * formats.register("csv", {
   *   options: z.strictObject({ delimiter: z.string().default(",") }),
   *   create: ({ delimiter }) => new Csv(delimiter),
   * });
   */
  register<
    Returned extends Made<Product>,
    Schema extends AnySchema = undefined,
    K extends Key = Key,
  >(
    key: K,
    definition: Definition<Returned, Schema, Context>,
  ): Entry<ValueOf<Returned>, GivenOptions<Schema>, Context, K>;
  /** Adds an entry that has only a sync factory, and takes no options. */
  register<Returned extends Made<Product>, K extends Key = Key>(
    key: K,
    factory: Factory<Returned, undefined, Context>,
  ): Entry<ValueOf<Returned>, GivenOptions<undefined>, Context, K>;
  /** @hidden Only here for the compiler's message about a wrong definition. */
  register<Given = null, Schema extends AnySchema = undefined>(
    key: Key,
    definition: MistakenDefinition<Given, Product, Schema, Context>,
  ): Entry<Product, GivenOptions<undefined>, Context>;

  /** `defineEntry` for an entry whose factory is async. */
  defineEntry<
    Returned extends Made<Product>,
    Schema extends AnySchema = undefined,
    K extends Key = Key,
  >(
    key: K,
    definition: AsyncDefinition<Returned, Schema, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<Schema>, K>;
  /**
   * Takes what `register` takes, but registers nothing. Put the result in a plugin's `entries`: it
   * is then in this registry for each start in which that plugin is on. A `singleton` is built once
   * for each start.
   *
   * @example
   * export default definePlugin({ entries: [formats.defineEntry("pdf", { create: makePdf })] });
   */
  defineEntry<
    Returned extends Made<Product>,
    Schema extends AnySchema = undefined,
    K extends Key = Key,
  >(
    key: K,
    // eslint-disable-next-line @typescript-eslint/unified-signatures -- see MistakenDefinition
    definition: Definition<Returned, Schema, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<Schema>, K>;
  /** `defineEntry` for an entry that has only a sync factory, and takes no options. */
  defineEntry<Returned extends Made<Product>, K extends Key = Key>(
    key: K,
    factory: Factory<Returned, undefined, Context>,
  ): PluginEntry<ValueOf<Returned>, GivenOptions<undefined>, K>;
  /** @hidden Only here for the compiler's message about a wrong definition. */
  defineEntry<Given = null, Schema extends AnySchema = undefined>(
    key: Key,
    definition: MistakenDefinition<Given, Product, Schema, Context>,
  ): PluginEntry<Product>;

  /** Registers a class that is built once, with no arguments. */
  provide(key: Key, definition: SingletonDetails): Provider<Product, []>;
  /** `register` as a class decorator. The class is built as `new Class(options, call)`. */
  provide<Schema extends AnySchema = undefined>(
    key: Key,
    definition?: TransientDetails<Schema>,
  ): Provider<Product, [options: CheckedOptions<Schema>, call: FactoryCall<Context>]>;

  /**
   * Reserves a key. The first `createAsync` calls `load`, and the module must then register that key.
   * Other keys that it registers exist only after that. The call after a failed load tries again,
   * although Node remembers a module that threw. So that the key behaves the same before and after
   * loading, it always needs `createAsync`, and has only the aliases given here.
   */
  lazy(key: Key, load: () => unknown, options?: LazyOptions): void;
  /**
   * Reserves a key for each module: its file name without the extension, its folder's name for an
   * `index` file, or the whole name of a package.
   */
  lazy(modules: Modules, options?: Pick<LazyOptions, "timeoutMs" | "once">): void;

  /**
   * Checks the options, then calls the factory of this key or alias. `call` is `{ context }`, and is
   * required if the registry has a `Context`. Bad options give a `MultiError` with a path for each.
   * The first miss after a change builds an index for suggestions; to test for a key, use `has`.
   */
  create(
    key: Key,
    ...args: CreateArguments<unknown, Context, Call<Context>>
  ): Result<Product, SyncError | OptionsError>;

  /**
   * Like `create`, for any entry: lazy, async or neither. After `signal` fires, nothing new starts.
   * A factory that is running is awaited, and its product is returned so that you can close it. If it
   * fails with the signal's reason, the error is an `AbortError`; with any other, a `CreateError`.
   */
  createAsync(
    key: Key,
    ...args: CreateArguments<unknown, Context, AsyncCall<Context>>
  ): ResultAsync<Product, AsyncError | OptionsError>;

  /**
   * `create` from an object such as `{ type: "csv", delimiter: ";" }`, which holds the key and the
   * options. The error is always a `MultiError` with paths into that object.
   */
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

  /** The entries in order of key. A key that clashes has an item for each of its entries. */
  list(): EntryInfo[];

  /** Every clash, each with its key or alias as its path. Call it once after loading. */
  check(): Result<void, MultiError<DuplicateKeyError>>;

  /** A child for a test or a tenant. It sees this registry's entries, later ones too, and may hide them with its own. */
  fork(): Registry<Product, Context>;

  /**
   * The same registry, with the exact keys, options and products in the types of `create` and
   * `createAsync`. `Entries` is a union of what `register` and `defineEntry` return; write it by
   * hand, or with `muster-registry index --types`. Aliases and keys that are not literals are left out.
   *
   * This is a claim that nothing checks. It loads no module, so a key may still be missing at run
   * time, and every error stays in the types.
   *
   * @example
   * const known = formats.typed<typeof html | typeof pdf>();
   * known.create("html", { title: "Docs" }); // "hmtl" and { titel } do not compile
   */
  typed<Entries extends EntryOf<Product>>(): TypedRegistry<Product, Context, Entries>;
}

/** What {@link Registry.typed} gives: the same registry, with exact types for two members. */
export interface TypedRegistry<Product, Context, Entries extends EntryOf<Product>>
  extends
    Omit<Registry<Product, Context>, "create" | "createAsync">,
    TypedCreate<ByKey<Entries>, keyof ByKey<Entries>, Context> {}
