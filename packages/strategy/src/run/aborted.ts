// After an abort, a failure travels up as a Result until it meets a layer that has seen the abort.
// That layer writes it to the failure log and passes on `STOPPED`. The error is made from the log.
import { AbortError } from "@muster/result";
import { isEcho } from "../errors/echo.js";
import { logFailure, removeLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { STOPPED, type AnyResult } from "./step.js";

/** In an aborted scope, logs a failure and gives `STOPPED`. Any other Result is given back. */
export function logIfAborted(scope: Scope, result: AnyResult): AnyResult {
  const abort = scope.aborted();
  if (!abort || result.isOk()) return result;
  // `STOPPED`, of this copy of the package or of another, has no error.
  const isNew = result.error !== undefined && !isEcho(result.error, abort.reason);
  if (isNew && scope.failureLog) logFailure(scope.failureLog, result.error);
  return STOPPED;
}

/** Ends work that wrote its failures to `log`. After an abort, they stay there to be reported. */
export function closeLog(scope: Scope, log: FailureLog | undefined, result: AnyResult): AnyResult {
  if (result.isErr() && scope.aborted()) return STOPPED;
  if (log) removeLog(scope.failureLog, log);
  return result;
}

/** The error of work in an aborted scope. It keeps the failures so far, and that of `result`. */
export function abortErrorOf(scope: Scope, result: AnyResult): AbortError {
  void logIfAborted(scope, result);
  const error = new AbortError({ cause: scope.signal.reason as unknown });
  scope.failureLog?.addTo?.(error);
  return error;
}
