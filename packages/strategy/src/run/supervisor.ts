import { err } from "neverthrow";
import { isDeadline } from "../errors/blame.js";
import { Canceller, GRACE, onTimeOrAbort, type Cancellation } from "../scope/cancellation.js";
import type { StrategyEvent } from "../scope/event.js";
import { Scope, type Inherited } from "../scope/scope.js";
import { logIfAborted } from "./aborted.js";
import { openChannel } from "./channel.js";
import { discard } from "./discard.js";
import { attemptIn, STOPPED, whenEnded, type AnyResult, type Step } from "./step.js";

/** Waits for one piece of work, and can stop it without aborting the whole run. */
export interface Supervisor {
  /** Starts the work. Call it once, at once. */
  readonly start: (step: Step, input: unknown) => void;
  /**
   * Aborts the work, and waits for it for the grace period, if there is one. Unless it succeeds in
   * that time, it ends with the error that `errorAtEnd` then gives, or without one as `STOPPED`.
   */
  readonly stop: (reason: unknown, errorAtEnd?: () => unknown) => void;
}

/**
 * The core of `timeout` and `race`. The work is also stopped when `scope` is aborted. Work that is
 * abandoned keeps its slots until it does end, and its success is then discarded.
 *
 * @param onEnd Called once. By then, no timer or listener of the supervisor is left.
 * @param changes For the work's scope. A failure in the grace period goes to its `failureLog`.
 */
export function supervise(
  strategy: string,
  scope: Scope,
  onEnd: (result: AnyResult) => void,
  graceMs = 0,
  changes?: Inherited,
): Supervisor {
  /** Tells the work to stop. */
  const canceller = new Canceller();
  /** Tells the work that nobody waits for it any longer. */
  const abandonment = new Canceller();
  const channel = scope.onEvent && openChannel(scope.onEvent);
  const inner = new Scope(canceller, channel?.send, scope, { abandonment, ...changes });
  /** Set once the work has been told to stop. */
  let giveUp: (() => void) | undefined;
  let cancelGrace: (() => void) | undefined;
  let hasEnded = false;

  const stopListening = scope.onAbort(() => {
    const abort = scope.aborted();
    stop(abort?.reason, undefined, abort?.[GRACE]);
  });

  function end(result: AnyResult, missed?: StrategyEvent): void {
    hasEnded = true;
    stopListening();
    cancelGrace?.();
    channel?.close(missed);
    onEnd(result);
  }

  /** @param outerGrace The grace period of a `timeout` outside, which replaces `graceMs`. */
  function stop(reason: unknown, errorAtEnd?: () => unknown, outerGrace?: Cancellation): void {
    // A deadline that passes during a grace period changes nothing, nor does a caller who leaves.
    if (hasEnded || (giveUp && !outerGrace && (errorAtEnd || graceMs))) return;
    giveUp ??= () => {
      const error = errorAtEnd?.();
      const failure = { type: "failure", strategy, ...attemptIn(scope), error } as const;
      end(error ? err(error) : STOPPED, isDeadline(error) ? failure : undefined);
      canceller.abort(reason);
      abandonment.abort(reason);
    };
    if (!outerGrace && !graceMs) {
      giveUp();
      return;
    }
    cancelGrace?.();
    const ms = outerGrace ? Infinity : graceMs;
    cancelGrace = onTimeOrAbort(ms, outerGrace ?? scope.abandonment, () => {
      if (inner.failureLog) inner.failureLog.isCutShort = true;
      giveUp?.();
    });
    canceller.abort(reason, abandonment);
  }

  function start(step: Step, input: unknown): void {
    const lease = scope.lease?.retain();
    void whenEnded(step, input, inner, (result) => {
      if (hasEnded) discard(result);
      else if (!giveUp || result.isOk()) end(result);
      else {
        if (changes) void logIfAborted(inner, result);
        giveUp();
      }
      lease?.release();
    });
  }

  return { start, stop };
}
