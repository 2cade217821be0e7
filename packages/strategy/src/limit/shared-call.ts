import { isTimeoutReason } from "../errors/blame.js";
import { discard, discardable, isDiscardable } from "../run/discard.js";
import { fail, STOPPED, whenEnded, type AnyResult, type Step } from "../run/step.js";
import { Canceller } from "../scope/cancellation.js";
import { createLog, removeLog, openLog, type FailureLog } from "../scope/failure-log.js";
import { Scope } from "../scope/scope.js";
import type { QueueObserver } from "../scope/stopwatch.js";

/** A call that is merely slow is worth joining, so it gets this many times a missed deadline. */
const PATIENCE = 3;

interface Caller {
  readonly scope: Scope;
  readonly settle: (result: AnyResult) => void;
}

/**
 * One call that many runs wait for. It has its first caller's listener, interceptors and slots.
 * Its failures so far, and its time in our queues, are every caller's.
 */
export class SharedCall implements QueueObserver {
  readonly #callers = new Set<Caller>();
  readonly #failureLog: FailureLog = createLog();
  readonly #canceller = new Canceller();
  readonly #scope: Scope;
  readonly #first: Scope;
  readonly #onClosed: () => void;
  readonly #startedAt = performance.now();
  /** Set when the first caller leaves at a deadline. */
  #closesAt: number | undefined;
  #waiting = 0;

  /** @param onClosed Called once, when it has ended or every caller has left. */
  constructor(first: Scope, onClosed: () => void) {
    this.#scope = new Scope(this.#canceller, first.onEvent, first, {
      abandonment: this.#canceller,
      failureLog: this.#failureLog,
      stopwatch: this,
    });
    this.#first = first;
    this.#onClosed = onClosed;
  }

  /** False once the call seems to hang. Its present callers go on waiting. */
  takesCallers(): boolean {
    return performance.now() < (this.#closesAt ?? Infinity);
  }

  start(name: string, step: Step, input: unknown): void {
    const lease = this.#scope.lease?.retain();
    void whenEnded(step, input, this.#scope, (result) => {
      if (result.isErr() && this.#first.aborted()) this.#reportToNextCaller(name, result.error);
      const callers = [...this.#callers];
      if (callers.length) this.#onClosed();
      else discard(result);
      const resultForCaller = divide(result, callers.length);
      for (const { settle } of callers) settle(resultForCaller());
      lease?.release();
    });
  }

  /** After the first caller has left, the failure is reported to the next caller with a listener. */
  #reportToNextCaller(name: string, error: unknown): void {
    const next = [...this.#callers].find(({ scope }) => scope.onEvent);
    if (next) fail(name, next.scope, error);
  }

  join(scope: Scope): Promise<AnyResult> {
    const { failureLog, stopwatch } = scope;
    const log = openLog(failureLog);
    log.inner = new Set([this.#failureLog]);
    stopwatch?.queue(this.#waiting);

    return new Promise((resolve) => {
      const settle = (result: AnyResult): void => {
        this.#callers.delete(caller);
        stopWaiting();
        stopwatch?.queue(-this.#waiting);
        if (!scope.aborted()) removeLog(failureLog, log);
        resolve(result);
      };
      const caller = { scope, settle };
      this.#callers.add(caller);
      const stopWaiting = scope.onAbort(() => {
        settle(STOPPED);
        const reason = scope.aborted()?.reason;
        if (isTimeoutReason(reason)) {
          this.#closesAt ??= this.#startedAt + PATIENCE * (performance.now() - this.#startedAt);
        }
        if (this.#callers.size) return;
        this.#onClosed();
        this.#canceller.abort(reason);
      });
    });
  }

  queue(change: number): void {
    this.#waiting += change;
    for (const { scope } of this.#callers) scope.stopwatch?.queue(change);
  }
}

/** Gives each of `count` callers the Result. A success is discarded only if they all discard it. */
function divide(result: AnyResult, count: number): () => AnyResult {
  if (result.isErr() || !isDiscardable(result)) return () => result;
  return () =>
    discardable(result.value, () => {
      if (!--count) discard(result);
    });
}
