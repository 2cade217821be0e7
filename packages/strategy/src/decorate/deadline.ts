import { TimeoutError } from "@muster/result";
import { markBlameless, markDeadline } from "../errors/blame.js";
import { closeLog } from "../run/aborted.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import { supervise, type Supervisor } from "../run/supervisor.js";
import { openLog, type FailureLog } from "../scope/failure-log.js";
import { Stopwatch } from "../scope/stopwatch.js";
import type { Decorator } from "./decorator.js";

/** One run under {@link stoppable}. */
export interface Work {
  readonly failureLog: FailureLog;
  readonly stopwatch: Stopwatch;
  readonly stop: Supervisor["stop"];
  readonly graceMs: number;
}

/**
 * Lets a step be stopped early: what `timeout` and `next(input, { signal })` share.
 *
 * @param arm Sets up the timer or the listener that stops it, and returns the way to cancel that.
 */
export function stoppable(name: string, arm: (work: Work) => () => void, graceMs = 0): Decorator {
  return (step, input, scope) => {
    if (scope.aborted()) return STOPPED;
    return new Promise((resolve) => {
      const failureLog = openLog(scope.failureLog);
      const stopwatch = new Stopwatch(scope.stopwatch);
      const onEnd = (result: AnyResult): void => {
        disarm();
        resolve(closeLog(scope, failureLog, result));
      };
      const { start, stop } = supervise(name, scope, onEnd, graceMs, { failureLog, stopwatch });
      const disarm = arm({ failureLog, stopwatch, stop, graceMs });
      start(step, input);
    });
  };
}

/** Stops some work with a TimeoutError, for a deadline of `ms` that was due at `dueAt`. */
export function timeOut(work: Work, ms: number, dueAt: number, options?: ErrorOptions): void {
  const isBlameless = !work.stopwatch.hadHalfOf(ms, dueAt);
  const makeError = (): TimeoutError => {
    const error = markDeadline(new TimeoutError({ ms }, options), dueAt);
    work.failureLog.addTo?.(error);
    return isBlameless ? markBlameless(error) : error;
  };
  const reason = makeError();
  // A failure in the grace period may have `reason` as its cause, so another error has to keep it.
  work.stop(reason, work.graceMs ? makeError : () => reason);
}
