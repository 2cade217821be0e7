import { expectKnownKeys, onAbort } from "@muster/internal";
import { AbortError, TimeoutError, type UnexpectedError } from "@muster/result";
import { err, type ResultAsync } from "neverthrow";
import { isTimeoutReason, markBlameless } from "../errors/blame.js";
import { SCOPE } from "../run/context.js";
import { runForUser } from "../run/enter.js";
import { signalIn } from "../run/run.js";
import { fail, type AnyResult, type Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { stoppable, timeOut, type Work } from "./deadline.js";

/** Runs the strategy inside a `wrapAsync`. */
export interface Next<Input, Output, Error> {
  /**
   * With a `signal`, it settles as soon as that signal or the run's own fires, as `timeout` does,
   * and aborts the inner run. If the reason is named `TimeoutError`, as that of `AbortSignal.timeout`
   * is, it fails with a `TimeoutError`, which breakers inside count as they do that of a `timeout`.
   * Otherwise it fails with an `AbortError`. What the function gives later goes to its `discard` or
   * its `onLateFailure`.
   */
  (
    input: Input,
    options: { readonly signal?: AbortSignal | undefined } | undefined,
  ): ResultAsync<Output, Error | UnexpectedError | AbortError | TimeoutError>;
  // Last, because the compiler infers from the last signature in `inputs.map(next)`.
  (input: Input): ResultAsync<Output, Error | UnexpectedError | AbortError>;
}

/** One call of an async wrapper's `next`. Throws a TypeError if `options` is malformed. */
export function callNext(
  name: string,
  step: Step,
  input: unknown,
  options: unknown,
  scope: Scope,
): Promise<AnyResult> {
  // `inputs.map(next)` passes an index here.
  const given = typeof options === "object" && options ? options : {};
  const signal = signalIn(given);
  // A context, or a spread copy of one, has `onEvent` too.
  if (!(SCOPE in given)) expectKnownKeys("next", given, ["signal"]);
  // A wrapper need not wait for `next`, which therefore keeps the slots around it by itself.
  const lease = scope.lease?.retain();
  const isStoppable = signal && !scope.aborted();
  const outcome = runForUser(isStoppable ? untilAborted(name, step, signal) : step, input, scope);
  return lease ? outcome.finally(() => lease.release()) : outcome;
}

function untilAborted(name: string, step: Step, signal: AbortSignal): Step {
  if (!signal.aborted) {
    const decorator = stoppable(name, (work) => onAbort(signal, () => stop(work, signal.reason)));
    return (input, scope) => decorator(step, input, scope);
  }
  const cause: unknown = signal.reason;
  return (_input, scope) =>
    isTimeoutReason(cause)
      ? fail(name, scope, markBlameless(new TimeoutError({ ms: msOf(cause, 0) }, { cause })))
      : err(new AbortError({ cause }));
}

function stop(work: Work, cause: unknown): void {
  const now = performance.now();
  if (isTimeoutReason(cause)) {
    timeOut(work, msOf(cause, now - work.stopwatch.startedAt), now, { cause });
    return;
  }
  const error = new AbortError({ cause });
  work.failureLog.addTo?.(error);
  work.stop(cause, () => error);
}

/** How long a deadline was. Only our own TimeoutError tells. */
function msOf(reason: unknown, elapsedMs: number): number {
  return TimeoutError.is(reason) ? reason.data.ms : Math.round(elapsedMs);
}
