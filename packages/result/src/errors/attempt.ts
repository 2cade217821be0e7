import {
  expectFunction,
  expectOnlyKey,
  ignoreRejection,
  isResult,
  isThenable,
} from "@muster/internal";
import type { ErrorOf, Thenable, ValueOf } from "@muster/internal";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import type { UnexpectedError } from "./built-in.js";
import { checkExpectations, errorFor } from "./expectation.js";
import type { Expectations, MatchedBy, NoExpectations } from "./expectation.js";

/** The value of a function that returns `R`. An `any`, as from `JSON.parse`, becomes `unknown`. */
export type AttemptValue<R> = unknown extends R ? unknown : ValueOf<R>;

/** The errors of a function that returns `R`, and that may throw. */
export type AttemptError<R> = (unknown extends R ? never : ErrorOf<R>) | UnexpectedError;

/** The options of `attempt` and `attemptAsync`. */
export interface AttemptOptions<List extends Expectations = Expectations> {
  /**
   * The throws that you expect, as error classes and type guards. A match is not wrapped in an
   * `UnexpectedError`, and joins the Result's error type.
   *
   * A class from `defineError` matches by its `is`, so a subclass matches every error of that name
   * and scope. Any other class matches by `instanceof`. A guard must return `true`; one that throws
   * does not match. Only the thrown value is tested, not its causes.
   */
  expect?: Readonly<List> | undefined;
}

/** The index or key that `list.map(attempt)` passes in place of the options. It is ignored. */
type IgnoredKey = number | string;

/** What `attempt` gives, instead of a Result, for a function that it will refuse. */
type UseAttemptAsync = {
  "This function is async: use attemptAsync": never;
};

/** Runs a function that can only throw. */
export function attempt<const List extends Expectations = NoExpectations>(
  fn: () => never,
  options?: AttemptOptions<List> | IgnoredKey,
): Result<never, MatchedBy<List> | UnexpectedError>;
/** An async function is a TypeError: use `attemptAsync`. */
export function attempt(fn: () => Thenable, options?: unknown): UseAttemptAsync;
/**
 * Like `attempt(fn)`, and a throw that `expect` matches comes back as it is, typed.
 *
 * @example
 * attempt(() => JSON.parse("{"), { expect: [SyntaxError] }); // Err(SyntaxError)
 */
export function attempt<R, const List extends Expectations = NoExpectations>(
  fn: () => R,
  options: AttemptOptions<List> | undefined,
): Result<AttemptValue<R>, AttemptError<R> | MatchedBy<List>>;
/**
 * Calls `fn` at once. A value becomes Ok, and a Result is returned as it is. A throw becomes an
 * `UnexpectedError`, unless `expect` matches it or it comes from `throwOnErr`.
 *
 * A generic `T` might be a Result, so generic code writes `attempt(() => ok(fn()))`.
 *
 * @throws TypeError if `fn` returns a promise, or an option is wrong.
 * @example
 * attempt(() => JSON.parse("{")); // Err(UnexpectedError), whose cause is the SyntaxError
 */
export function attempt<R>(fn: () => R, key?: IgnoredKey): Result<AttemptValue<R>, AttemptError<R>>;
export function attempt(fn: () => unknown, options?: unknown): unknown {
  expectFunction("fn", fn);
  const expect = expectationsIn("attempt", options);
  try {
    const returned = fn();
    if (!isThenable(returned)) return asResult(returned);
    ignoreRejection(returned);
  } catch (thrown) {
    return err(errorFor(thrown, expect));
  }
  throw new TypeError("Expected fn to be synchronous, but it returned a promise: use attemptAsync");
}

/**
 * Like `attempt`, for promises and `ResultAsync`. Also catches a throw before the first `await`.
 *
 * @example
 * await attemptAsync(() => readFile("missing")); // Err(UnexpectedError)
 * await attemptAsync(() => stripe.charges.create(charge), { expect: [StripeCardError] });
 * // Result<Charge, StripeCardError | UnexpectedError>
 */
export function attemptAsync<R, const List extends Expectations = NoExpectations>(
  fn: () => R,
  options?: AttemptOptions<List> | IgnoredKey,
): ResultAsync<AttemptValue<Awaited<R>>, AttemptError<Awaited<R>> | MatchedBy<List>>;
export function attemptAsync(fn: () => unknown, options?: unknown): ResultAsync<unknown, unknown> {
  expectFunction("fn", fn);
  return new ResultAsync(settle(fn, expectationsIn("attemptAsync", options)));
}

/** `attemptAsync` without the argument checks. It never rejects. */
export async function settle(
  fn: () => unknown,
  expect?: Expectations,
): Promise<Result<unknown, unknown>> {
  try {
    return asResult(await fn());
  } catch (thrown) {
    return err(errorFor(thrown, expect));
  }
}

/** A Result as it is, and any other value as an Ok. */
export function asResult(returned: unknown): Result<unknown, unknown> {
  return isResult(returned) ? returned : ok(returned);
}

function expectationsIn(what: string, options: unknown = {}): Expectations | undefined {
  if (typeof options === "number" || typeof options === "string") return undefined;
  expectOnlyKey(what, options, "expect");
  return checkExpectations((options as AttemptOptions).expect);
}
