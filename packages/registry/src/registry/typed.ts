import type { Result, ResultAsync } from "neverthrow";
import type { Key } from "../keys/key.js";
import type { NoOptions, OptionsError } from "../options/check-options.js";
import type { AsyncCall, Call, EntryTypes } from "./entry.js";
import type { AsyncError, SyncError } from "./errors.js";

/** Anything that `register` or `defineEntry` returns, if it makes a `Product`. */
export type EntryOf<Product> = EntryTypes<Product, never>;

/** The members of the union `K` that are literals. Only a literal makes a record require a key. */
type Literal<K> = K extends Key ? (NoOptions extends Record<K, true> ? never : K) : never;

/** An entry's key, or `never` if that is not a literal. */
type KeyOf<Entry extends EntryOf<unknown>> = Literal<Entry["~key"]>;

/** `7` and `"7"` are one key. */
type Spellings<K> = K extends number ? K | `${K}` : K;

/** The entries by key. */
export type ByKey<Entries extends EntryOf<unknown>> = {
  [Entry in Entries as Spellings<KeyOf<Entry>>]: Entry;
};

/** The options that suit every entry in the union `Entry`. */
type OptionsOf<Entry> = Entry["~options" & keyof Entry] extends
  ((options: infer O) => void) | undefined
  ? O
  : never;

/** What any entry in the union `Entry` makes. */
type ProductOf<Entry> = Entry["~product" & keyof Entry] extends readonly [infer P] | undefined
  ? P
  : never;

/** Not a union of tuples, so that the compiler names a wrong option in its first line. */
type Arguments<Options, Context, Last> = undefined extends Context
  ? undefined extends Options
    ? [options?: Options, call?: Partial<Last>]
    : [options: Options, call?: Partial<Last>]
  : [options: Options, call: Last];

/**
 * The two members that `typed` makes exact. `Keys` is a parameter because the compiler would work
 * out `keyof Table` again for each call. It is no constraint on `K`, because the compiler would
 * then answer a misspelt key with a message about missing options.
 */
export interface TypedCreate<Table, Keys extends keyof Table, Context> {
  /** `Registry.create`, with the key, its options and its product checked by the compiler. */
  create<K extends Key>(
    key: K extends Keys ? K : Keys,
    ...args: Arguments<OptionsOf<Table[K extends Keys ? K : never]>, Context, Call<Context>>
  ): Result<ProductOf<Table[K extends Keys ? K : never]>, SyncError | OptionsError>;

  /** `Registry.createAsync`, with the key, its options and its product checked by the compiler. */
  createAsync<K extends Key>(
    key: K extends Keys ? K : Keys,
    ...args: Arguments<OptionsOf<Table[K extends Keys ? K : never]>, Context, AsyncCall<Context>>
  ): ResultAsync<ProductOf<Table[K extends Keys ? K : never]>, AsyncError | OptionsError>;
}

/** One object type in place of an intersection, so that editors and errors show its keys. */
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The tag beside each member of the union `Options`. */
type Tagged<Tag extends string, K, Options> = K extends Key
  ? Options extends object
    ? Flat<Record<Tag, K> & (Options[keyof Options] extends never ? unknown : Options)>
    : unknown extends Options
      ? Flat<Record<Tag, K> & Record<string, unknown>>
      : never
  : never;

/**
 * The configs that `fromConfig` can build from these entries: a tag and that entry's options, as
 * its schema takes them in. Give `Tag` if the registry's `tag` is not `"type"`.
 *
 * @example
 * type Output = ConfigOf<typeof html | typeof text>;
 * // { type: "html"; title: string } | { type: "text" }
 */
export type ConfigOf<
  Entries extends EntryOf<unknown>,
  Tag extends string = "type",
> = Entries extends unknown ? Tagged<Tag, KeyOf<Entries>, OptionsOf<Entries>> : never;
