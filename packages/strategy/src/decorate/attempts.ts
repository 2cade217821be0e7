import { expectCount, expectFunction, expectObject, notify } from "@muster/internal";
import { findError, UndoError, type Failure } from "@muster/result";
import { err } from "neverthrow";
import { readAnswer } from "../conditions/condition.js";
import type { Node } from "../define/node.js";
import { isBlameless } from "../errors/blame.js";
import { exhausted } from "../errors/exhausted-error.js";
import { closeLog, logIfAborted } from "../run/aborted.js";
import { failAfter, STOPPED, type AnyResult } from "../run/step.js";
import { onTimeOrAbort } from "../scope/cancellation.js";
import { removeLog, openLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { createBackoff, type BackoffOptions } from "./backoff.js";
import { decorate } from "./decorator.js";
import { accountOf, type RetryBudget } from "./retry-budget.js";

/** The options of `retry`. */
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

/** What `onRetry` receives. */
export interface RetryEvent<Error> {
  readonly error: Error;
  /** The attempt that failed, from 1. */
  readonly attempt: number;
  /** The wait that is about to begin. */
  readonly delayMs: number;
}

/** What `protect` knows of the breaker and the limits that it put inside a retry. */
export interface Refusals {
  /** The error that ends the run, if `error` is a refusal; `earlier` are the attempts before it. */
  readonly ending: (error: unknown, source: string, earlier: Failure[]) => Error | undefined;
  /** Whether an attempt made now is sure to be refused, so that there is nothing to wait for. */
  readonly isCertain: () => boolean;
}

/** How many failures a retry with `attempts: Infinity` keeps. */
const MOST_KEPT = 100;

const BUDGET_SPENT = "Attempts were left, but the retry budget is spent.";
const UNDO_FAILED = "Attempts were left, but an undo failed: a retry could do that step twice.";

/** Checks a retry's options, and puts its loop around a node's work. */
export function withRetry(inner: Node, options: RetryOptions<unknown>, refusals?: Refusals): Node {
  const { name } = inner;
  expectObject("options", options);
  const { attempts = 3, shouldRetry = () => true, onRetry = () => undefined } = options;
  expectCount("attempts", attempts);
  expectFunction("shouldRetry", shouldRetry);
  expectFunction("onRetry", onRetry);
  const backoff = createBackoff(options);
  const budget = options.budget === undefined ? undefined : accountOf(options.budget);

  return decorate(inner, true, async (step, input, scope) => {
    const failures: Failure[] = [];
    const log = scope.failureLog && openLog(scope.failureLog);
    if (log) log.failures = failures;
    const end = (result: AnyResult): AnyResult => closeLog(scope, log, result);
    budget?.earn();
    try {
      for (let attempt = 1; !scope.aborted(); attempt++) {
        const source = `attempt ${attempt}`;
        const failureLog = log && openLog(log, source);
        const attemptScope = scope.with({ attempt, failureLog });
        const result = await step(input, attemptScope);
        if (result.isOk() || scope.aborted()) return end(logIfAborted(attemptScope, result));
        if (failureLog) removeLog(log, failureLog);

        const { error } = result;
        const refusal = refusals?.ending(error, source, failures);
        if (refusal) return end(err(refusal));
        failures.push({ path: [], error, source });
        if (attempts === Infinity && attempt > MOST_KEPT) failures.shift();
        if (!readAnswer("shouldRetry", shouldRetry(error, attempt))) return end(result);
        if (attempt === attempts) return end(exhausted(name, failures));
        if (findError(error, UndoError.is)) return end(exhausted(name, failures, UNDO_FAILED));
        if (refusals?.isCertain()) continue;

        const delayMs = backoff(error, attempt);
        if (scope.aborted()) break;
        if (budget && !budget.reserve()) return end(exhausted(name, failures, BUDGET_SPENT));
        notify(onRetry, { error, attempt, delayMs });
        if (!scope.aborted()) await pause(delayMs, error, scope);
        budget?.settle(!scope.aborted());
      }
      return STOPPED;
    } catch (cause) {
      return end(failAfter(failures, name, scope, cause));
    }
  });
}

/** Waits for the next attempt. Even 0 ms takes a timer, so that a retry cannot starve the event loop. */
async function pause(ms: number, error: unknown, scope: Scope): Promise<void> {
  // A wait after our own queue was full counts as time in that queue.
  const stopwatch = isBlameless(error) ? scope.stopwatch : undefined;
  stopwatch?.queue(1);
  await new Promise<void>((resolve) => onTimeOrAbort(ms, scope, resolve));
  stopwatch?.queue(-1);
}
