import { isTimeoutReason } from "../errors/blame.js";
import { discard, discardable, isDiscardable } from "../run/discard.js";
import { fail, STOPPED, whenEnded, type AnyResult, type Step } from "../run/step.js";
import { Canceller } from "../scope/cancellation.js";
import { openLog, removeLog, type FailureLog } from "../scope/failure-log.js";
import { Scope } from "../scope/scope.js";

/** A call that is merely slow is worth joining, so it gets this many times a missed deadline. */
const PATIENCE = 3;

/** One call that many runs wait for. */
export interface SharedCall {
  /** False once the call seems to hang. Its present callers go on waiting. */
  readonly takesCallers: () => boolean;
  readonly join: (scope: Scope) => Promise<AnyResult>;
  readonly start: (step: Step, input: unknown) => void;
}

/**
 * The call has the `first` caller's listener, interceptors and slots. Its failures so far, and its
 * time in our queues, are every caller's.
 *
 * @param onClosed Called once, when it has ended or every caller has left.
 */
export function createSharedCall(name: string, first: Scope, onClosed: () => void): SharedCall {
  const callers = new Set<{ scope: Scope; settle: (result: AnyResult) => void }>();
  const failureLog: FailureLog = {};
  const abandonment = new Canceller();
  const startedAt = performance.now();
  /** Set when the first caller leaves at a deadline. */
  let closesAt: number | undefined;
  let waiting = 0;

  function queue(change: number): void {
    waiting += change;
    for (const { scope } of callers) scope.stopwatch?.queue(change);
  }

  function start(step: Step, input: unknown): void {
    const changes = { abandonment, failureLog, stopwatch: { queue } };
    const lease = first.lease?.retain();
    void whenEnded(step, input, new Scope(abandonment, first.onEvent, first, changes), (result) => {
      // After the first caller has left, a failure is reported to the next caller with a listener.
      const listening = first.aborted() && [...callers].find(({ scope }) => scope.onEvent);
      if (listening && result.isErr()) void fail(name, listening.scope, result.error);
      if (callers.size) onClosed();
      else discard(result);
      const resultForCaller = divide(result, callers.size);
      for (const { settle } of [...callers]) settle(resultForCaller());
      lease?.release();
    });
  }

  function join(scope: Scope): Promise<AnyResult> {
    const log = openLog(scope.failureLog);
    log.inner = new Set([failureLog]);
    scope.stopwatch?.queue(waiting);

    return new Promise((resolve) => {
      const settle = (result: AnyResult): void => {
        callers.delete(caller);
        stopWaiting();
        scope.stopwatch?.queue(-waiting);
        if (!scope.aborted()) removeLog(scope.failureLog, log);
        resolve(result);
      };
      const caller = { scope, settle };
      callers.add(caller);
      const stopWaiting = scope.onAbort(() => {
        settle(STOPPED);
        const reason = scope.aborted()?.reason;
        const age = performance.now() - startedAt;
        if (isTimeoutReason(reason)) closesAt ??= startedAt + PATIENCE * age;
        if (callers.size) return;
        onClosed();
        abandonment.abort(reason);
      });
    });
  }

  return { start, join, takesCallers: () => performance.now() < (closesAt ?? Infinity) };
}

/** Gives each of `count` callers the Result. A success is discarded only if they all discard it. */
function divide(result: AnyResult, count: number): () => AnyResult {
  if (result.isErr() || !isDiscardable(result)) return () => result;
  return () =>
    discardable(result.value, () => {
      if (!--count) discard(result);
    });
}
