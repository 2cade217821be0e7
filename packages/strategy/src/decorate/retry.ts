import { expectCount, expectFunction, startTimer } from "@muster/internal";
import type { Failure, Leaf, UnexpectedError } from "@muster/result";
import { verdict } from "../conditions/condition.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import { expectOptions } from "../run/expect-options.js";
import type { Scope } from "../run/scope.js";
import { failUnexpectedly, STOPPED, type Step } from "../run/step.js";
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
export function retry<Input, Output, Error, Given extends keyof RetryOptions<never> = never>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: RetryOptions<NoInfer<Error> | UnexpectedError> & { readonly [_ in Given]?: unknown },
): AsyncStrategy<
  Input,
  Output,
  ExhaustedError<Leaf<Error> | UnexpectedError> | ("shouldRetry" extends Given ? Error : never)
>;
export function retry(strategy: unknown, options: RetryOptions<unknown> = {}): unknown {
  const inner = nodeOf("strategy", strategy);
  expectOptions(options);
  const { attempts = 3, shouldRetry = () => true } = options;
  expectCount("attempts", attempts);
  expectFunction("shouldRetry", shouldRetry);
  const backoff = createBackoff(options);

  const repeat = (step: Step): Step => {
    return async (input, scope) => {
      const failures: Failure<unknown>[] = [];
      for (let attempt = 1; !scope.isAborted(); attempt++) {
        const result = await step(input, scope);
        if (result.isOk() || scope.isAborted()) return result;
        const { error } = result;
        failures.push({ path: [], error, source: `attempt ${attempt}` });
        try {
          if (!verdict("shouldRetry", shouldRetry(error, attempt))) return result;
          if (attempt === attempts) return exhausted(inner.name, failures);
          await sleep(backoff(error, attempt), scope);
        } catch (cause) {
          return failUnexpectedly(inner.name, scope, cause);
        }
      }
      return STOPPED;
    };
  };
  return publish(decorate(inner, true, repeat));
}

/** Ends early at an abort. Even 0 ms takes a timer, so that a retry cannot starve the event loop. */
function sleep(ms: number, scope: Scope): Promise<void> {
  return new Promise((resolve) => {
    if (scope.isAborted()) return resolve();
    const wake = (): void => {
      cancelTimer();
      stopWaiting();
      resolve();
    };
    const cancelTimer = startTimer(ms, wake);
    const stopWaiting = scope.onAbort(wake);
  });
}
