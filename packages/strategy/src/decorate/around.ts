import { ignoreRejection, notify, safely } from "@muster/internal";
import { isDeadline } from "../errors/blame.js";
import { abortErrorOf } from "../run/aborted.js";
import { after, STOPPED, unexpected, type AnyResult, type Outcome } from "../run/step.js";
import { GRACE } from "../scope/cancellation.js";
import type { Scope } from "../scope/scope.js";

/** What is about to be called. */
export interface Call {
  /** The strategy's name. */
  readonly strategy: string;
  /** Under a `retry`, the nearest one's attempt, from 1. */
  readonly attempt: number | undefined;
}

/**
 * How a call ended. One that missed a deadline is a `failure` with that TimeoutError. One that lost
 * a race, or failed after an abort, is an `abort` with an AbortError. A call that nobody waits for any
 * longer ends at that moment, even if its function hangs.
 */
export type CallEnding =
  | { readonly type: "success"; readonly error?: undefined }
  | { readonly type: "failure" | "abort"; readonly error: unknown };

/**
 * Runs around one call, which `proceed` makes. If it returns without having called `proceed`, or
 * throws, the call is made then. The function that it returns is told once how the call ended.
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- it need not return anything
export type Around = (call: Call, proceed: () => void) => ((ending: CallEnding) => unknown) | void;

/** Does `work` exactly once, inside `around`, which cannot change what it gives. */
export function runAround(
  around: Around,
  strategy: string,
  isAsync: boolean,
  scope: Scope,
  work: () => Outcome,
): Outcome {
  let outcome: Outcome | undefined;
  const proceed = (): void => {
    if (outcome) return;
    outcome = STOPPED;
    try {
      outcome = work();
    } catch (cause) {
      outcome = unexpected(cause);
    }
  };
  // A broken interceptor must not fail the work that it watches.
  const onEnd = safely((): unknown => around({ strategy, attempt: scope.attempt }, proceed));
  safely(() => ignoreRejection(onEnd));
  proceed();
  const made = outcome as Outcome;
  return typeof onEnd === "function"
    ? reportEnd(onEnd as () => unknown, made, isAsync, scope)
    : made;
}

function reportEnd(
  onEnd: (ending: CallEnding) => unknown,
  outcome: Outcome,
  isAsync: boolean,
  scope: Scope,
): Outcome {
  const { abandonment } = scope;
  const watched = abandonment ?? scope;
  let hasEnded = false;
  const end = (result: AnyResult): AnyResult => {
    if (hasEnded) return result;
    hasEnded = true;
    stopWaiting?.();
    notify(onEnd, endingOf(result, isAsync, scope));
    return result;
  };
  // A function that is still awaited after an abort may yet succeed.
  const onAbort = (): void => {
    const abort = scope.aborted();
    if (abandonment || (isDeadline(abort?.reason) && !abort[GRACE])) void end(STOPPED);
  };
  const stopWaiting = isAsync ? watched.onAbort(onAbort) : undefined;
  if (isAsync && watched.aborted()) onAbort();
  return after(outcome, end);
}

function endingOf(result: AnyResult, isAsync: boolean, scope: Scope): CallEnding {
  if (result.isOk()) return { type: "success" };
  const abort = isAsync && (scope.aborted() ?? scope.abandonment?.aborted());
  if (!abort) return { type: "failure", error: result.error };
  return isDeadline(abort.reason)
    ? { type: "failure", error: abort.reason }
    : { type: "abort", error: abortErrorOf(scope, result.error) };
}
