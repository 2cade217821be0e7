import { expectCount, expectFunction, expectObject } from "@muster/internal";
import type { Leaf, UnexpectedError } from "@muster/result";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { ExhaustedError } from "../errors/exhausted-error.js";
import { repeat, type Refusals, type RetryEvent } from "./attempts.js";
import { createBackoff, type BackoffOptions } from "./backoff.js";
import { decorate } from "./decorator.js";
import { accountOf, type RetryBudget } from "./retry-budget.js";

export type { Refusals };

/** The options of {@link retry}. */
export interface RetryOptions<Error> extends BackoffOptions<Error> {
  /** How many calls in all, the first included: a whole number from 1. Default 3. */
  readonly attempts?: number | undefined;
  /**
   * Asked after each failure, the last too. If it returns false, the run ends with that error. If it
   * throws, with an `UnexpectedError` that keeps the failures so far. Default: always retry.
   */
  readonly shouldRetry?: ((error: Error, attempt: number) => boolean) | undefined;
  /** Called before each wait. What it throws changes nothing. */
  readonly onRetry?: ((event: RetryEvent<Error>) => unknown) | undefined;
  /** Bounds the retries of all that share it. Once it is spent, a run ends with `ExhaustedError`. */
  readonly budget?: RetryBudget | undefined;
}

/**
 * Runs a strategy until it succeeds, waiting longer after each failure. When the attempts run out
 * it fails with one `ExhaustedError` that holds every failure, or with `attempts: Infinity` the last
 * 100. Always async.
 *
 * It also ends, with that `ExhaustedError`, at an error that has an `UndoError` among its causes or
 * members: another attempt could do a step twice.
 *
 * @example
 * retry(carrier, { attempts: 5, shouldRetry: (error) => error.name !== "BadAddress" });
 */
export function retry<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: RetryOptions<NoInfer<Error> | UnexpectedError> & { readonly shouldRetry?: undefined },
): AsyncStrategy<Input, Output, ExhaustedError<Leaf<Error> | UnexpectedError>>;
/** With `shouldRetry`, an error that it refuses comes back bare. */
export function retry<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: RetryOptions<NoInfer<Error> | UnexpectedError>,
): AsyncStrategy<Input, Output, ExhaustedError<Leaf<Error> | UnexpectedError> | Error>;
export function retry(strategy: unknown, options: RetryOptions<unknown> = {}): unknown {
  return retryUnlessRefused(strategy, options);
}

/** {@link retry}, for `protect`, which knows what the layers inside will refuse. */
export function retryUnlessRefused(
  strategy: unknown,
  options: RetryOptions<unknown>,
  refusals?: Refusals,
): never {
  const inner = nodeOf("strategy", strategy);
  expectObject("options", options);
  const { attempts = 3, shouldRetry = () => true, onRetry = () => undefined } = options;
  expectCount("attempts", attempts);
  expectFunction("shouldRetry", shouldRetry);
  expectFunction("onRetry", onRetry);
  const backoff = createBackoff(options);
  const budget = options.budget === undefined ? undefined : accountOf(options.budget);
  const rules = { name: inner.name, attempts, shouldRetry, onRetry, backoff, budget, refusals };
  return publish(
    decorate(inner, true, (step) => (input, scope) => repeat(rules, step, input, scope)),
  );
}
