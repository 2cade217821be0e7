import {
  expectFunction,
  ignoreRejection,
  isResult,
  isThenable,
  isThrownErr,
} from "@muster/internal";
import type { ErrorOf, Thenable, ValueOf } from "@muster/internal";
import { err, ok, ResultAsync } from "neverthrow";
import type { Result } from "neverthrow";
import { UnexpectedError } from "./built-in.js";

/** The value of a function that returns `R`. An `any`, as from `JSON.parse`, becomes `unknown`. */
export type AttemptValue<R> = unknown extends R ? unknown : ValueOf<R>;

/** The errors of a function that returns `R`, and that may throw. */
export type AttemptError<R> = (unknown extends R ? never : ErrorOf<R>) | UnexpectedError;

/** What `attempt` gives, instead of a Result, for a function that it will refuse. */
type UseAttemptAsync = {
  "This function is async: use attemptAsync": never;
};

/** Runs a function that can only throw. */
export function attempt(fn: () => never): Result<never, UnexpectedError>;
/** An async function is a TypeError: use `attemptAsync`. */
export function attempt(fn: () => Thenable): UseAttemptAsync;
/**
 * Runs `fn` now. A value becomes Ok, a Result passes through, a throw becomes `UnexpectedError`.
 *
 * @example
 * attempt(() => JSON.parse("{")); // Err(UnexpectedError), whose cause is the SyntaxError
 */
export function attempt<R>(fn: () => R): Result<AttemptValue<R>, AttemptError<R>>;
export function attempt(fn: () => unknown): unknown {
  expectFunction("fn", fn);
  try {
    const returned = fn();
    if (!isThenable(returned)) return toResult(returned);
    ignoreRejection(returned);
  } catch (cause) {
    return thrown(cause);
  }
  throw new TypeError("Expected fn to be synchronous, but it returned a promise: use attemptAsync");
}

/**
 * Like `attempt`, for promises and `ResultAsync`. Also catches a throw before the first `await`.
 *
 * @example
 * await attemptAsync(() => readFile("missing")); // Err(UnexpectedError)
 */
export function attemptAsync<R>(
  fn: () => R,
): ResultAsync<AttemptValue<Awaited<R>>, AttemptError<Awaited<R>>>;
export function attemptAsync(fn: () => unknown): ResultAsync<unknown, unknown> {
  expectFunction("fn", fn);
  return new ResultAsync((async () => toResult(await fn()))().catch(thrown));
}

/** The Err for a throw or a rejection. A throw from `throwOnErr` gives back the error it carries. */
export function thrown(cause: unknown): Result<never, unknown> {
  return err(isThrownErr(cause) ? cause.cause : new UnexpectedError({ cause }));
}

function toResult(returned: unknown): Result<unknown, unknown> {
  return isResult(returned) ? returned : ok(returned);
}
