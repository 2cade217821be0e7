import { AbortError, TimeoutError } from "@muster/result";
import { err } from "neverthrow";
import { markDeadline, markBlameless } from "../errors/blame.js";
import { attemptIn, type AnyResult, type Step } from "../run/step.js";
import { supervise } from "../run/supervisor.js";
import { openLog, removeLog } from "../scope/failure-log.js";
import { Stopwatch } from "../scope/stopwatch.js";

/** The two ways to stop some work early. */
export interface Stopper {
  /** When the work started. */
  readonly startedAt: number;
  /** Fails it with a TimeoutError, for a deadline of `ms` that was due at `dueAt`. */
  readonly timeOut: (ms: number, dueAt: number, options?: { cause: unknown }) => void;
  /** Fails it with an AbortError. */
  readonly abort: (reason: unknown) => void;
}

/**
 * A step that can be stopped early: what `timeout` and `next(input, { signal })` share.
 *
 * @param arm Sets up the timer or the listener that stops it, and returns the way to cancel that.
 */
export function stoppable(
  strategy: string,
  step: Step,
  arm: (stopper: Stopper) => (() => void) | undefined,
  graceMs = 0,
): Step {
  return (input, scope) =>
    supervise(scope, graceMs, (supervisor) => {
      const failureLog = openLog(scope.failureLog);
      const stopwatch = new Stopwatch(scope.stopwatch);
      let hasStarted = false;

      const end = (result: AnyResult, error?: TimeoutError): void => {
        removeLog(scope.failureLog, failureLog);
        supervisor.end(result, error && { strategy, ...attemptIn(scope), error });
      };
      const timeOut: Stopper["timeOut"] = (ms, dueAt, options) => {
        const isBlameless = !hasStarted || !stopwatch.hadHalfOf(ms, dueAt);
        const makeError = (): TimeoutError => {
          const error = markDeadline(new TimeoutError({ ms }, options), dueAt);
          failureLog.addTo?.(error);
          return isBlameless ? markBlameless(error) : error;
        };
        const reason = makeError();
        supervisor.stop(reason, () => {
          // A failure in the grace period may have `reason` as its cause, so another error keeps it.
          const error = graceMs ? makeError() : reason;
          end(err(error), error);
        });
      };
      const abort: Stopper["abort"] = (reason) => {
        const error = new AbortError({ cause: reason });
        failureLog.addTo?.(error);
        supervisor.stop(reason, () => end(err(error)));
      };

      supervisor.setTrigger(arm({ startedAt: stopwatch.startedAt, timeOut, abort }));
      hasStarted = true;
      supervisor.start(step, input, end, { failureLog, stopwatch });
    });
}
