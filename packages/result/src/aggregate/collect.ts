import type { OkOf, ResultLike } from "@muster/internal";
import type { Result } from "neverthrow";
import type { UnexpectedError } from "../errors/built-in.js";
import { gather, gatherResults } from "./gather.js";
import type { Input, KeyOf, LeafOf, MemberOf } from "./input.js";
import type { MultiError } from "../errors/multi-error.js";
import type { CollectOptions } from "./path-of.js";
import type { Mapped, Partition, Successes, Values } from "./shapes.js";
import { toPartition, toResult } from "./tally.js";

/** The errors of an input of Results. Only an iterator runs code that could throw. */
type ErrorsIn<I> =
  | LeafOf<MemberOf<I>>
  | (I extends readonly unknown[] ? never : I extends Iterable<unknown> ? UnexpectedError : never);

/**
 * Gives all the values in the input's shape, or one `MultiError` with every error at its path.
 *
 * `input` is a tuple, an array, a record or an iterable. An iterator that throws ends the input
 * there, with an `UnexpectedError` at that index. A record's getter that throws gives one at its key,
 * although without `fn` the type does not list it.
 *
 * In generic code the shape of a `Record<K, …>` cannot be named, since it might be iterable. Widen its
 * keys to `string`, and cast the values back.
 *
 * @example
 * collect({ name: ok("a"), age: ok(7) }); // Ok({ name: "a", age: 7 })
 * collect([ok(1), err("odd")]); // Err(MultiError), failures: [{ path: [1], error: "odd" }]
 */
export function collect<I extends Input<I, ResultLike>>(
  input: I,
): Result<Values<I>, MultiError<ErrorsIn<I>>>;
/** The same, with options. */
export function collect<I extends Input<I, ResultLike>>(
  input: I,
  options: CollectOptions<MemberOf<I>, KeyOf<I>>,
): Result<Values<I>, MultiError<LeafOf<MemberOf<I>> | UnexpectedError>>;
/** The same, for the Results of `fn(item, key)`. A throw is one more failure, and hides no other. */
export function collect<I extends Input<I, unknown>, R extends ResultLike>(
  input: I,
  fn: (item: MemberOf<I>, key: KeyOf<I>) => R,
  options?: CollectOptions<MemberOf<I>, KeyOf<I>>,
): Result<Mapped<I, OkOf<R>>, MultiError<LeafOf<R> | UnexpectedError>>;
export function collect(input: unknown, second?: unknown, third?: unknown): unknown {
  const isPlain = second === undefined && third === undefined && Array.isArray(input);
  return toResult(isPlain ? gatherResults(input) : gather(input, second, third));
}

/**
 * Like `collect`, but keeps the successes beside the errors.
 *
 * @example
 * partition([ok(1), err("odd")]); // { values: [1], error: MultiError }
 */
export function partition<I extends Input<I, ResultLike>>(
  input: I,
): Partition<Successes<Values<I>>, ErrorsIn<I>>;
/** The same, with options. */
export function partition<I extends Input<I, ResultLike>>(
  input: I,
  options: CollectOptions<MemberOf<I>, KeyOf<I>>,
): Partition<Successes<Values<I>>, LeafOf<MemberOf<I>> | UnexpectedError>;
/** The same, for the Results of `fn(item, key)`. A throw is one more failure, and hides no other. */
export function partition<I extends Input<I, unknown>, R extends ResultLike>(
  input: I,
  fn: (item: MemberOf<I>, key: KeyOf<I>) => R,
  options?: CollectOptions<MemberOf<I>, KeyOf<I>>,
): Partition<Successes<Mapped<I, OkOf<R>>>, LeafOf<R> | UnexpectedError>;
export function partition(input: unknown, second?: unknown, third?: unknown): unknown {
  return toPartition(gather(input, second, third));
}
