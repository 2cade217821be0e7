import { expectFunction, expectName, expectObject, notify } from "@muster/internal";
import type { ErrOf, OkOf, ResultLike } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import type { Predicate } from "../conditions/condition.js";
import { isEcho } from "../errors/echo.js";
import { calling, observed, type UserFunction } from "../run/call.js";
import { discardable } from "../run/discard.js";
import { after, type Step } from "../run/step.js";
import { enableLog } from "../scope/failure-log.js";
import type { RunContext } from "../scope/scope.js";
import type { AsyncStrategy, Strategy } from "./contract.js";
import type { Eventual, GivesResult, Settled } from "./eventual.js";
import { publishStep } from "./node.js";

/** The options of {@link strategy}. */
export interface StrategyOptions<Input> {
  /**
   * Whether it applies to an input. A combination asks once a run, retries included, before any member
   * runs. A direct `run` does not ask. If it throws or returns a promise, the run fails with
   * `UnexpectedError`. Default: always applies.
   */
  readonly when?: Predicate<Input> | undefined;
}

/** The options of {@link asyncStrategy}. */
export interface AsyncStrategyOptions<
  Input,
  Output,
  Error = unknown,
> extends StrategyOptions<Input> {
  /**
   * Releases a success that nobody will receive: a race's loser, a result that comes after a
   * timeout, a sibling's in a failed `all`. Called once for each. A wrapper counts as receiving the
   * success, so put it outside the `timeout` or `race`. What it throws changes nothing.
   */
  readonly discard?: ((value: Output) => unknown) | undefined;
  /**
   * Called once for each failure that comes after the function's signal fired, whether or not the
   * run's error also keeps it. What it throws changes nothing.
   *
   * An echo of the abort is not reported: the signal's reason, an error named `AbortError` or
   * `CanceledError` that keeps no failures, or an `UnexpectedError` around one of those.
   */
  readonly onLateFailure?: ((error: Error | UnexpectedError) => unknown) | undefined;
}

/**
 * Names a function that gives a Result at once. A throw, or a value that is no Result, becomes an
 * `UnexpectedError`, except that the throw of `throwOnErr` counts as its Err.
 *
 * @example
 * const flat = strategy("flat", (order: Order) => ok(5), { when: isDomestic });
 * flat.run(order); // Ok(5)
 */
export function strategy<Input, R extends ResultLike>(
  name: string,
  fn: (input: Input, context: RunContext) => R,
  options?: StrategyOptions<Input>,
): Strategy<Input, OkOf<R>, ErrOf<R>> {
  checkArguments(name, fn, options);
  return publishStep(name, observed(name, calling(name, fn, false), false), false, options?.when);
}

/**
 * Like {@link strategy}, for a function that gives a promise of a Result, or a `ResultAsync`.
 *
 * In generic code, write the function's type as `(input: I) => Promise<Result<O, E>>`, or with
 * `ResultAsync<O, E>`. It does not compile where the whole promise or Result is a type parameter.
 *
 * @example
 * const carrier = asyncStrategy("carrier", (order: Order, { signal }) => quote(order, signal));
 * await carrier.run(order, { signal });
 */
export function asyncStrategy<Input, R extends Eventual>(
  name: string,
  fn: ((input: Input, context: RunContext) => R) & GivesResult<R>,
  options?: AsyncStrategyOptions<Input, OkOf<Settled<R>>, ErrOf<Settled<R>>>,
): AsyncStrategy<Input, OkOf<Settled<R>>, ErrOf<Settled<R>>> {
  checkArguments(name, fn, options);
  const { when, discard, onLateFailure } = options ?? {};
  if (discard !== undefined) expectFunction("discard", discard);
  if (onLateFailure !== undefined) expectFunction("onLateFailure", onLateFailure);
  const call = calling(name, fn, true);

  const step: Step = (input, scope) => {
    enableLog(scope.failureLog);
    if (!discard && !onLateFailure) return call(input, scope);
    return after(call(input, scope), (result) => {
      if (result.isOk()) {
        const { value } = result;
        return discard ? discardable(value, () => notify(discard, value as never)) : result;
      }
      const abort = scope.aborted();
      const isLate = abort && !isEcho(result.error, abort.reason);
      if (isLate && onLateFailure) notify(onLateFailure, result.error as never);
      return result;
    });
  };
  // `observed` goes outside, so that a listener which aborts at a failure does not make it late.
  return publishStep(name, observed(name, step, true), true, when);
}

function checkArguments(name: string, fn: UserFunction, options: object = {}): void {
  expectName("name", name);
  expectFunction("fn", fn);
  expectObject("options", options);
}
