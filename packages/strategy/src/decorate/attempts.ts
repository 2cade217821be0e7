import { notify, startTimer } from "@muster/internal";
import { UndoError, type Failure } from "@muster/result";
import { err } from "neverthrow";
import { readAnswer } from "../conditions/condition.js";
import { isBlameless } from "../errors/blame.js";
import { exhausted } from "../errors/exhausted-error.js";
import { findUnder } from "../errors/find-under.js";
import { closeLog, logIfAborted } from "../run/aborted.js";
import { failAfter, STOPPED, type AnyResult, type Step } from "../run/step.js";
import { supervise } from "../run/supervisor.js";
import { removeLog, openLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import type { BudgetAccount } from "./retry-budget.js";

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
  readonly ending: (
    error: unknown,
    attempt: number,
    earlier: readonly Failure[],
  ) => Error | undefined;
  /** Whether an attempt made now is sure to be refused, so that there is nothing to wait for. */
  readonly isCertain: () => boolean;
}

/** A retry's options, checked. */
interface Rules {
  readonly name: string;
  readonly attempts: number;
  readonly shouldRetry: (error: unknown, attempt: number) => boolean;
  readonly onRetry: (event: RetryEvent<unknown>) => unknown;
  readonly backoff: (error: unknown, attempt: number) => number;
  readonly budget: BudgetAccount | undefined;
  readonly refusals: Refusals | undefined;
}

/** How many failures a retry with `attempts: Infinity` keeps. */
const MOST_KEPT = 100;

const BUDGET_SPENT = "Attempts were left, but the retry budget is spent.";
const UNDO_FAILED = "Attempts were left, but an undo failed: a retry could do that step twice.";

/** One run of a retry. */
export async function repeat(
  rules: Rules,
  step: Step,
  input: unknown,
  scope: Scope,
): Promise<AnyResult> {
  const { name, attempts, shouldRetry, budget, refusals } = rules;
  const failures: Failure[] = [];
  const log = scope.failureLog && openLog(scope.failureLog);
  if (log) log.failures = failures;
  const end = (result: AnyResult): AnyResult => closeLog(scope, log, result);
  budget?.earn();
  try {
    for (let attempt = 1; !scope.aborted(); attempt++) {
      const source = `attempt ${attempt}`;
      const failureLog = log && openLog(log, source);
      const inner = scope.with({ attempt, failureLog });
      const result = await step(input, inner);
      if (result.isOk() || scope.aborted()) return end(logIfAborted(inner, result));
      if (failureLog) removeLog(log, failureLog);
      const { error } = result;
      const refusal = refusals?.ending(error, attempt, failures);
      if (refusal) return end(err(refusal));
      if (failures.push({ path: [], error, source }) > MOST_KEPT && attempts === Infinity)
        failures.shift();
      if (!readAnswer("shouldRetry", shouldRetry(error, attempt))) return end(result);
      if (attempt === attempts) return end(exhausted(name, failures));
      if (findUnder(error, UndoError.is)) return end(exhausted(name, failures, UNDO_FAILED));
      if (refusals?.isCertain()) continue;
      const mayRetry = await pause(rules, error, attempt, scope);
      if (!mayRetry) return end(exhausted(name, failures, BUDGET_SPENT));
    }
    return STOPPED;
  } catch (cause) {
    return end(failAfter(failures, name, scope, cause));
  }
}

/** Waits for the next attempt, or says at once that the budget allows none. */
async function pause(
  rules: Rules,
  error: unknown,
  attempt: number,
  scope: Scope,
): Promise<boolean> {
  const { backoff, budget, onRetry } = rules;
  const delayMs = backoff(error, attempt);
  if (scope.aborted() || (budget && !budget.reserve())) return false;
  notify(onRetry, { error, attempt, delayMs });
  // A wait after our own queue was full counts as time in that queue.
  const stopwatch = isBlameless(error) ? scope.stopwatch : undefined;
  stopwatch?.queue(1);
  // Even 0 ms takes a timer, so that a retry cannot starve the event loop.
  await supervise(scope, 0, (wait) =>
    wait.setTrigger(startTimer(delayMs, () => wait.end(STOPPED))),
  );
  stopwatch?.queue(-1);
  budget?.settle(!scope.aborted());
  return true;
}
