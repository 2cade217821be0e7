import { startTimer } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { dueTimeOf } from "../compat/first-release.js";
import { readAnswer } from "../conditions/condition.js";
import { DEADLINE, isDeadline, isBlameless } from "../errors/blame.js";
import { failAfter, STOPPED, whenEnded } from "../run/step.js";
import type { AnyResult, Outcome, Step } from "../run/step.js";
import type { CircuitCheck, Scope } from "../scope/scope.js";
import { Stopwatch } from "../scope/stopwatch.js";
import type { Report } from "./circuit.js";

/** A breaker's options for judging a call, checked. */
interface Rules {
  readonly name: string;
  readonly isAsync: boolean;
  readonly shouldCount: (error: unknown) => boolean;
  readonly slowMs: number;
}

/** Runs a call that a circuit admitted, and reports what it says of the server's health. */
export function judgeCall(
  rules: Rules,
  report: Report,
  step: Step,
  input: unknown,
  scope: Scope,
  circuitCheck: CircuitCheck | undefined,
): Outcome {
  const { name, isAsync, shouldCount, slowMs } = rules;
  const stopwatch = new Stopwatch(scope.stopwatch);
  let hasFailed = false;
  let cancelTimer: (() => void) | undefined;

  const count = (error: unknown): void => {
    if (!hasFailed) report(false, error);
    hasFailed = true;
  };
  const countSlow = (): void => count(new TimeoutError({ ms: slowMs }));
  // A timer cannot fire while sync code runs, so the clock is read at the end too.
  const stopTiming = (): void => {
    if (slowMs === Infinity) return;
    cancelTimer?.();
    stopwatch.onChange = undefined;
    if (!hasFailed && stopwatch.read() >= slowMs) countSlow();
  };

  const judge = (result: AnyResult): AnyResult => {
    stopTiming();
    if (hasFailed) return result;
    if (result.isOk()) report(true);
    else if (!(isAsync && scope.aborted())) {
      const { error } = result;
      try {
        if (!isBlameless(error) && readAnswer("shouldCount", shouldCount(error))) count(error);
        else report(undefined);
      } catch (cause) {
        count(error);
        return failAfter([{ path: [], error }], name, scope, cause);
      }
    }
    return result;
  };
  if (!isAsync) return judge(step(input, scope) as AnyResult);

  // `onStateChange` may have aborted the run as it was admitted.
  if (scope.aborted()) {
    report(undefined);
    return STOPPED;
  }
  if (slowMs !== Infinity) {
    stopwatch.onChange = () => {
      cancelTimer?.();
      if (!stopwatch.isPaused)
        cancelTimer = startTimer(Math.max(slowMs - stopwatch.read(), 0), countSlow);
    };
    cancelTimer = startTimer(slowMs, countSlow);
  }
  // An abort is judged when it comes, not at the result: a function that hangs gives none.
  const stopWaiting = scope.onAbort(() => {
    stopTiming();
    const reason = scope.aborted()?.reason;
    if (isDeadline(reason) && stopwatch.hadHalfOf(reason.data.ms, dueTimeOf(reason[DEADLINE])))
      count(reason);
    else report(undefined);
  });
  return whenEnded(step, input, scope.with({ stopwatch, circuitCheck }), (result) => {
    stopWaiting();
    const judged = judge(result);
    circuitCheck?.slots?.forEach((lease) => lease?.release());
    circuitCheck?.slots?.clear();
    return judged;
  });
}
