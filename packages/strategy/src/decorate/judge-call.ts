import { expectFunction, expectNumber, expectObject, startTimer } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { dueTimeOf } from "../compat/first-release.js";
import { readAnswer } from "../conditions/condition.js";
import type { Node } from "../define/node.js";
import { DEADLINE, isBlameless, isDeadline, markBlameless } from "../errors/blame.js";
import { fail, failAfter, STOPPED, whenEnded } from "../run/step.js";
import type { AnyResult, Outcome, Step } from "../run/step.js";
import type { CircuitCheck, Scope } from "../scope/scope.js";
import { Stopwatch } from "../scope/stopwatch.js";
import { createCircuit, type Circuit, type CircuitOptions, type StateMachine } from "./circuit.js";
import { decorate } from "./decorator.js";

/** The options of `circuitBreaker`. */
export interface CircuitBreakerOptions<Error> extends CircuitOptions {
  /**
   * If this returns false, the call is left out: it is no part of `failureRate`, and does not reset
   * the count of consecutive failures. Default: every error counts.
   */
  readonly shouldCount?: ((error: Error) => boolean) | undefined;
  /** A call counts as failed once it has run this long, and goes on. 1 or more. Default: no limit. */
  readonly slowMs?: number | undefined;
}

/** Makes each call ask a new circuit for admission, and report what it says of the server's health. */
export function withBreaker(inner: Node, options: CircuitBreakerOptions<unknown>): [Node, Circuit] {
  expectObject("options", options);
  const { name, isAsync, queues } = inner;
  const { shouldCount = () => true, slowMs = Infinity } = options;
  const circuit = createCircuit(name, options);
  expectFunction("shouldCount", shouldCount);
  expectNumber("slowMs", slowMs, 1);

  function judgeCall(step: Step, input: unknown, scope: Scope): Outcome {
    const report = circuit.admit();
    if (!report) return fail(name, scope, circuit.refusal());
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
      if (stopwatch.read() >= slowMs) countSlow();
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
    const circuitCheck = queues && checkFor(circuit, queues);
    return whenEnded(step, input, scope.with({ stopwatch, circuitCheck }), (result) => {
      stopWaiting();
      const judged = judge(result);
      circuitCheck?.slots.forEach((lease) => lease?.release());
      circuitCheck?.slots.clear();
      return judged;
    });
  }

  return [decorate(inner, isAsync, judgeCall), circuit.controls];
}

/** For a call that was just admitted, and may have to wait in one of these queues. */
function checkFor(circuit: StateMachine, queues: readonly object[]): Required<CircuitCheck> {
  // Any call may go on while the circuit is closed, and a probe also while it is half-open.
  const allowed = ["closed", circuit.controls.state];
  const isRefused = (queue: object): boolean =>
    queues.includes(queue) && !allowed.includes(circuit.controls.state);
  return {
    refusal: (queue) => (isRefused(queue) ? markBlameless(circuit.refusal()) : undefined),
    slots: new Map(queues.map((queue) => [queue, undefined])),
  };
}
