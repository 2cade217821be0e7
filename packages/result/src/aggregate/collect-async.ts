import type { ResultLike } from "@muster/internal";
import { ResultAsync } from "neverthrow";
import type { AbortError, UnexpectedError } from "../errors/built-in.js";
import { gatherAsync, type CollectAsyncOptions } from "./gather-async.js";
import type { AsyncInput, KeyOf, LeafOf, MemberOf } from "./input.js";
import type { MultiError } from "../errors/multi-error.js";
import type { Mapped, Partition, Successes, ValueIn, Values } from "./shapes.js";
import { toPartition, toResult } from "./tally.js";

type Advice = "a Result: return ok(value), or wrap the call in attemptAsync";

/** A Result, a `ResultAsync`, or a promise of either. The compiler's messages quote `Text`. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only those messages use it
type Expected<Text> = ResultLike | { then(onValue: (value: ResultLike) => never): unknown };

/** The errors of the Results `R`, a rejection, and an abort if there is a signal. */
type ErrorsOf<R, Signal> =
  LeafOf<R> | UnexpectedError | (Signal extends undefined ? never : AbortError);

/**
 * Like `collect`, for promises of Results and for `ResultAsync`s. The input may also be an async
 * iterable. It never rejects, and keeps input order whatever finishes first.
 *
 * @example
 * await collectAsync({ user: findUser(id), basket: findBasket(id) });
 * // Ok({ user, basket }), or Err(MultiError) with the failures of both
 */
export function collectAsync<
  I extends AsyncInput<I, Expected<Advice>>,
  Signal extends AbortSignal | undefined = undefined,
>(
  input: I,
  options?: Omit<CollectAsyncOptions<Signal, MemberOf<I>, KeyOf<I>>, "stopOnError">,
): ResultAsync<Values<I>, MultiError<ErrorsOf<MemberOf<I>, Signal>>>;
/**
 * The same, for the Results of `fn(item, key)`.
 *
 * @example
 * await collectAsync(urls, download, { concurrency: 8, signal });
 */
export function collectAsync<
  I extends AsyncInput<I, unknown>,
  R extends Expected<Advice>,
  Signal extends AbortSignal | undefined = undefined,
>(
  input: I,
  fn: (item: MemberOf<I>, key: KeyOf<I>) => R,
  options?: CollectAsyncOptions<Signal, MemberOf<I>, KeyOf<I>>,
): ResultAsync<Mapped<I, ValueIn<R>>, MultiError<ErrorsOf<R, Signal>>>;
export function collectAsync(input: unknown, second?: unknown, third?: unknown): unknown {
  return new ResultAsync(gatherAsync(input, second, third).then(toResult));
}

/**
 * Like `collectAsync`, but keeps the successes beside the errors.
 *
 * @example
 * await partitionAsync([okAsync(1), errAsync("odd")]); // { values: [1], error: MultiError }
 */
export function partitionAsync<
  I extends AsyncInput<I, Expected<Advice>>,
  Signal extends AbortSignal | undefined = undefined,
>(
  input: I,
  options?: Omit<CollectAsyncOptions<Signal, MemberOf<I>, KeyOf<I>>, "stopOnError">,
): Promise<Partition<Successes<Values<I>>, ErrorsOf<MemberOf<I>, Signal>>>;
/** The same, for the Results of `fn(item, key)`. */
export function partitionAsync<
  I extends AsyncInput<I, unknown>,
  R extends Expected<Advice>,
  Signal extends AbortSignal | undefined = undefined,
>(
  input: I,
  fn: (item: MemberOf<I>, key: KeyOf<I>) => R,
  options?: CollectAsyncOptions<Signal, MemberOf<I>, KeyOf<I>>,
): Promise<Partition<Successes<Mapped<I, ValueIn<R>>>, ErrorsOf<R, Signal>>>;
export function partitionAsync(input: unknown, second?: unknown, third?: unknown): unknown {
  return gatherAsync(input, second, third).then(toPartition);
}
