import { expectCount, expectFunction, expectObject } from "@muster/internal";
import type { Failure, Leaf, UnexpectedError } from "@muster/result";
import { verdict } from "../conditions/condition.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import { failUnexpectedly, STOPPED, type Step } from "../run/step.js";
import { supervise } from "../run/supervise.js";
import { createBackoff, type BackoffOptions } from "./backoff.js";
import { decorate } from "./decorator.js";

export interface RetryOptions<Error> extends BackoffOptions<Error> {
  /** How many calls in all, the first included: a whole number from 1. Default 3. */
  readonly attempts?: number | undefined;
  /** Asked after each failure, the last too. A no ends the run with that error. Default: retry. */
  readonly shouldRetry?: ((error: Error, attempt: number) => boolean) | undefined;
}

/**
 * Runs a strategy until it succeeds, waiting longer after each failure. When the attempts run out
 * it fails with one `ExhaustedError` that holds every failure. Always async.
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
  const inner = nodeOf("strategy", strategy);
  expectObject("options", options);
  const { attempts = 3, shouldRetry = () => true } = options;
  expectCount("attempts", attempts);
  expectFunction("shouldRetry", shouldRetry);
  const backoff = createBackoff(options);

  const repeat = (step: Step): Step => {
    return async (input, scope) => {
      const failures: Failure[] = [];
      for (let attempt = 1; !scope.aborted(); attempt++) {
        const result = await step(input, scope);
        if (result.isOk() || scope.aborted()) return result;
        const { error } = result;
        failures.push({ path: [], error, source: `attempt ${attempt}` });
        try {
          if (!verdict("shouldRetry", shouldRetry(error, attempt))) return result;
          if (attempt === attempts) return exhausted(inner.name, failures);
          const ms = backoff(error, attempt);
          // Even 0 ms takes a timer, so that a retry cannot starve the event loop.
          await supervise(scope, (end, setTimer) => setTimer(ms, () => end(result)));
        } catch (cause) {
          return failUnexpectedly(inner.name, scope, cause);
        }
      }
      return STOPPED;
    };
  };
  return publish(decorate(inner, true, repeat));
}
