import { expectKnownKeys, expectSignal, onAbort } from "@muster/internal";
import { TimeoutError, type AbortError, type UnexpectedError } from "@muster/result";
import type { ResultAsync } from "neverthrow";
import { isTimeoutReason } from "../errors/blame.js";
import { SCOPE } from "../run/context.js";
import { runForUser } from "../run/enter.js";
import type { AnyResult, Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { stoppable } from "./deadline.js";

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
  const signal = signalIn(options);
  // A wrapper need not wait for `next`, which therefore keeps the slots around it by itself.
  const lease = scope.lease?.retain();
  const outcome = runForUser(signal ? untilAborted(name, step, signal) : step, input, scope);
  return lease ? outcome.finally(() => lease.release()) : outcome;
}

function signalIn(options: unknown): AbortSignal | undefined {
  // `inputs.map(next)` passes an index here.
  if (typeof options !== "object" || !options) return undefined;
  if ("addEventListener" in options) {
    throw new TypeError("Expected options, got a signal: pass { signal }");
  }
  // A context, or a spread copy of one, has `onEvent` too.
  if (!(SCOPE in options)) expectKnownKeys("next", options, ["signal"]);
  const { signal } = options as { signal?: AbortSignal };
  expectSignal(signal);
  return signal;
}

function untilAborted(name: string, step: Step, signal: AbortSignal): Step {
  return stoppable(name, step, ({ startedAt, timeOut, abort }) => {
    const stop = (): void => {
      const reason: unknown = signal.reason;
      const now = performance.now();
      const ms = TimeoutError.is(reason) ? reason.data.ms : Math.round(now - startedAt);
      if (isTimeoutReason(reason)) timeOut(ms, now, { cause: reason });
      else abort(reason);
    };
    if (signal.aborted) stop();
    return signal.aborted ? undefined : onAbort(signal, stop);
  });
}
