import type { StandardSchema } from "@muster/result";
import type { Result } from "neverthrow";
import type { Key } from "../keys/key.js";
import type { CheckedOptions } from "../options/check-options.js";

/** A factory's second argument. */
export interface FactoryCall<Context = void> {
  readonly context: Context;
  /** The caller's signal, if it came through `createAsync` with one. */
  readonly signal?: AbortSignal | undefined;
}

/** What a factory returns: the product, or a Result of it. */
export type Made<Product> = Product | Result<Product, unknown>;

/** A value, a promise of it or, for a Result, a `ResultAsync`. */
type Eventually<T> = T | PromiseLike<T>;

/** Makes a product from checked options. */
export type Factory<Returned, Schema = undefined, Context = void> = (
  options: CheckedOptions<Schema>,
  call: FactoryCall<Context>,
) => Returned;

/** What any entry may say about itself. */
export interface EntryDetails {
  /** Text for `list`, and for editors through `configSchema`. */
  description?: string | undefined;
  /** Other keys that lead to this entry. */
  aliases?: readonly Key[] | undefined;
  /**
   * Replaces the entry with the same key, whichever was registered first, and keeps its aliases. Two
   * entries with `override` clash with each other. Default false.
   */
  override?: boolean | undefined;
  /**
   * For a definition that may run twice, as when a package is loaded as both ESM and CommonJS. The
   * entry is ignored if another with `once` and the same `override` has its key. Default false.
   * A method of this name, as on a definition that is an `EventEmitter`, counts as false.
   */
  once?: boolean | ((...args: never) => unknown) | undefined;
}

/** An entry that is built again on each call. */
export interface TransientDetails<Schema> extends EntryDetails {
  /** Any Standard Schema. Absent options are checked as `{}`. Without a schema, every option is refused. */
  options?: Schema;
  singleton?: false | undefined;
}

/**
 * An entry that is built once, and so gets no options or context. Callers that come during the build
 * share it. After a build that failed, the next caller tries again.
 */
export interface SingletonDetails extends EntryDetails {
  options?: undefined;
  singleton: true;
}

/** An entry with a sync factory. If `create` returns a promise, the call gives a `CreateError`. */
export type Definition<Returned, Schema = undefined, Context = void> = {
  createAsync?: undefined;
} & (
  | (TransientDetails<Schema> & { create: Factory<Returned, Schema, Context> })
  | (SingletonDetails & { create: () => Returned })
);

/** An entry with an async factory. */
export type AsyncDefinition<Returned, Schema = undefined, Context = void> = {
  create?: undefined;
} & (
  | (TransientDetails<Schema> & { createAsync: Factory<Eventually<Returned>, Schema, Context> })
  | (SingletonDetails & { createAsync: () => Eventually<Returned> })
);

/** Any definition, without the type parameters. */
export interface AnyDefinition extends EntryDetails {
  options?: StandardSchema | undefined;
  singleton?: boolean | undefined;
  create?: AnyFactory | undefined;
  createAsync?: AnyFactory | undefined;
}

export type AnyFactory = (options?: unknown, call?: AnyCall) => unknown;

export type AnyCall = Partial<FactoryCall<unknown>>;
