// After an abort, a failure travels up as a Result until it meets a layer that has seen the abort.
// That layer writes it to the failure log and passes on `STOPPED`. The error is made from the log.
import { AbortError } from "@muster/result";
import { logLateFailure, removeLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { STOPPED, type AnyResult } from "./step.js";

/** In an aborted scope, logs a failure and gives `STOPPED`. Any other Result is given back. */
export function logIfAborted(scope: Scope, result: AnyResult): AnyResult {
  const abort = scope.aborted();
  if (!abort || result.isOk()) return result;
  if (scope.failureLog) logLateFailure(scope.failureLog, result.error, abort.reason);
  return STOPPED;
}

/** Ends work that wrote its failures to `log`. After an abort, they stay there to be reported. */
export function closeLog(scope: Scope, log: FailureLog | undefined, result: AnyResult): AnyResult {
  if (result.isErr() && scope.aborted()) return STOPPED;
  if (log) removeLog(scope.failureLog, log);
  return result;
}

/** The error of work in an aborted scope. It keeps the failures so far, and the `last` one. */
export function abortErrorOf(scope: Scope, last: unknown): AbortError {
  const reason: unknown = scope.signal.reason;
  const error = new AbortError({ cause: reason });
  scope.failureLog?.addTo?.(error, last, reason);
  return error;
}
