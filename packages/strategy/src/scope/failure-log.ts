import { findError, type Failure } from "@muster/result";
import { attachFailures } from "../errors/attach-failures.js";
import { isEcho } from "../errors/echo.js";

/**
 * The failures so far of work that is under way, as a tree. A deadline or an abort reads them from
 * here, because it cannot wait for the work to return them.
 */
export interface FailureLog {
  /** The member or attempt that this log belongs to, if any. */
  readonly source?: string | undefined;
  failures?: readonly Failure[];
  /** In the order in which they were opened, which is the order of the members. */
  inner?: Set<FailureLog> | undefined;
  /** Set if a grace period ended while the work was still running. */
  isCutShort?: boolean;
  /** The last error that was made from it. An earlier one may lack some of its failures. */
  newestError?: Error;
  /**
   * Attaches the logged failures to an error, after {@link logLateFailure} of `last`. It is set by
   * `enableLog`, so that a bundle with only sync strategies leaves out this code and `MultiError`.
   */
  addTo?: (error: Error, last?: unknown, reason?: unknown) => void;
}

/** A new log, which is part of `outer` until {@link removeLog}. */
export function openLog(outer: FailureLog | undefined, source?: string): FailureLog {
  const log = { source };
  if (outer) (outer.inner ??= new Set()).add(log);
  enableLog(outer);
  return log;
}

export function removeLog(outer: FailureLog | undefined, log: FailureLog): void {
  outer?.inner?.delete(log);
}

/** Replaces all that some work has logged by the error that it ended with. */
export function replaceLog(log: FailureLog, error: unknown): void {
  log.failures = [{ path: [], error }];
  log.inner = undefined;
}

/** The log that an error was made from. */
const logOfError = /* @__PURE__ */ new WeakMap<object, FailureLog>();

/** Logs a failure after an abort with this `reason`, unless it is an echo or the log shows it already. */
export function logLateFailure(log: FailureLog, error: unknown, reason: unknown): void {
  const { failures = [] } = log;
  // `STOPPED`, of this copy of the package or of another, has no error.
  if (error === undefined || isEcho(error, reason)) return;
  if (failures.some((failure) => failure.error === error)) return;
  // A function may pass on, or wrap, the AbortError of a nested run, which was made from this log.
  if (logOfError.get(error as object) === log) return;
  enableLog(log);
  if (findError(error, (held) => held === log.newestError)) replaceLog(log, error);
  else log.failures = [...failures, { path: [], error }];
}

/** Called by whatever may leave a failure in the log, or return one after an abort. */
export function enableLog(log: FailureLog | undefined): void {
  if (log) log.addTo = addTo;
}

function addTo(
  this: FailureLog,
  error: Error & { help?: string },
  last?: unknown,
  reason?: unknown,
): void {
  logLateFailure(this, last, reason);
  logOfError.set(error, this);
  this.newestError = error;
  attachFailures(error, failuresIn(this));
  if (isCutShort(this)) error.help = "The grace period ended before the clean-up did.";
}

function isCutShort(log: FailureLog): boolean {
  return log.isCutShort ?? [...(log.inner ?? [])].some(isCutShort);
}

/** Every failure in a log. Each `source` names the way to it, outermost first. */
function failuresIn(log: FailureLog, outer?: string): Failure[] {
  const join = (inner?: string): string => [outer, inner].filter(Boolean).join(" > ");
  return [
    ...(log.failures ?? []).map((failure) => ({ ...failure, source: join(failure.source) })),
    ...[...(log.inner ?? [])].flatMap((each) => failuresIn(each, join(each.source))),
  ];
}
