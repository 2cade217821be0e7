import {
  expectFunction,
  expectKnownKeys,
  expectSignal,
  ignoreRejection,
  misuse,
} from "@muster/internal";
import type { ErrOf, ResultLike } from "@muster/internal";
import { errAsync, ResultAsync } from "neverthrow";
import type { AttemptError, AttemptValue } from "../errors/attempt.js";
import { errorOfThrow, type AbortError, type UndoError } from "../errors/built-in.js";
import { MultiError, type Leaf } from "../errors/multi-error.js";
import { Run, type Body } from "./run.js";
import type { Step } from "./step.js";

/** The options of `steps`. */
export interface StepsOptions<Signal = AbortSignal | undefined> {
  /**
   * After it fires no step starts, though the code between steps still runs. The failure is an
   * `AbortError` at the name of the step that was refused, or that failed with the signal's reason.
   *
   * A step under way is awaited. If it fails for a reason of its own, that is the failure. If it
   * succeeds it is undone like the others, unless no step follows: then the run succeeds.
   */
  signal?: Signal | undefined;
}

/** The errors of a generator that yields `Yielded` and returns `Returned`. */
type ErrorsOf<Yielded, Returned, Signal> =
  | Leaf<ErrOf<Yielded> | AttemptError<Returned>>
  | UndoError
  | (Signal extends undefined ? never : AbortError);

/**
 * Runs named steps in order, and undoes the finished ones if a later one fails. It is written like
 * neverthrow's `safeTry`, and `yield*` of any Result or `ResultAsync` works in it too, with an empty
 * path (on neverthrow 8.0, add `.safeUnwrap()`). The generator returns a value or a Result.
 *
 * At the first failure, which may be a throw in the generator or a returned Err:
 *
 * 1. The generator is closed. Its `finally` blocks run, but start no step. `catch` never sees a
 *    step's failure.
 * 2. Each finished step is undone, last first, one at a time. An undo that fails stops no other.
 *    The failed step is not undone, nor are the steps of a nested `steps` that succeeded. Undoing is
 *    never cancelled, and the result waits for it.
 * 3. The error is one `MultiError`: the failure under its step's name, then any failure of a
 *    `finally` block, then an `UndoError` at the name of each undo that failed.
 *
 * Keep steps out of `finally`. After a throw in the generator, the run cannot see that throw until
 * the block ends, so a step there would run, and its failure would replace the throw.
 *
 * The list of what to undo is in memory, so a crash loses it.
 *
 * @throws TypeError if `body` does not give an async generator, or an option is wrong.
 * @example
 * const placed = await steps(async function* (step) {
 *   yield* step("reserve", () => stock.reserve(items), { undo: (hold) => stock.release(hold) });
 *   return yield* step("charge", ({ signal }) => pay(total, signal));
 * }, { signal });
 * // Result<Receipt, MultiError<SoldOut | Declined | UndoError | UnexpectedError | AbortError>>
 */
export function steps<
  Yielded extends ResultLike,
  Returned,
  Signal extends AbortSignal | undefined = undefined,
>(
  body: (step: Step) => AsyncGenerator<Yielded, Returned, unknown>,
  options?: StepsOptions<Signal>,
): ResultAsync<AttemptValue<Returned>, MultiError<ErrorsOf<Yielded, Returned, Signal>>>;
export function steps(
  body: (step: never) => Body,
  options: StepsOptions = {},
): ResultAsync<unknown, unknown> {
  expectFunction("body", body);
  expectKnownKeys("steps", options, ["signal"]);
  expectSignal(options.signal);
  const run = new Run(options.signal);
  let generator: Body;
  try {
    // `Step` says that a step yields its Err, which is how `steps` learns the error types.
    generator = body(run.step as never);
  } catch (thrown) {
    return errAsync(new MultiError([{ path: [], error: errorOfThrow(thrown) }]));
  }
  if (!(Symbol.asyncIterator in Object(generator))) {
    ignoreRejection(generator);
    throw misuse("the result of body", "an async generator (write async function*)", generator);
  }
  return new ResultAsync(run.drive(generator));
}
