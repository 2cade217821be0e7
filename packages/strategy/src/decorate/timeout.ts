import { expectNumber, startTimer } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { err } from "neverthrow";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { markDeadline, markOurs } from "../errors/blame.js";
import { Stopwatch } from "../scope/stopwatch.js";
import { removeLog, openLog } from "../scope/failure-log.js";
import { attemptIn, type AnyResult, type Step } from "../run/step.js";
import { supervise } from "../run/supervisor.js";
import { decorate } from "./decorator.js";

/**
 * Fails with `TimeoutError` after `ms` (0 to `Infinity`), and aborts that attempt's own signal.
 * It does not wait for the function to notice, and cannot interrupt sync code. Always async.
 * The error keeps what had failed inside it by then.
 *
 * @example
 * retry(timeout(carrier, 500)); // 500 ms for each attempt
 * timeout(retry(carrier), 500); // 500 ms for all of them
 */
export function timeout<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  ms: number,
): AsyncStrategy<Input, Output, Error | TimeoutError> {
  const inner = nodeOf("strategy", strategy);
  expectNumber("ms", ms);
  return publish(decorate(inner, true, (step) => withDeadline(inner.name, step, ms)));
}

function withDeadline(strategy: string, step: Step, ms: number): Step {
  return (input, scope) =>
    supervise(scope, (supervisor) => {
      const failureLog = openLog(scope.failureLog);
      const stopwatch = new Stopwatch(scope.stopwatch);
      const onTime = (): void => {
        const error = new TimeoutError({ ms });
        failureLog.addTo?.(error);
        const dueAt = stopwatch.startedAt + ms;
        markDeadline(error, dueAt);
        if (!stopwatch.hadHalfOf(ms, dueAt)) markOurs(error);
        removeLog(scope.failureLog, failureLog);
        supervisor.end(err(error), { strategy, ...attemptIn(scope), error });
      };
      supervisor.setTrigger(startTimer(ms, onTime));
      const onEnd = (result: AnyResult): void => {
        removeLog(scope.failureLog, failureLog);
        supervisor.end(result);
      };
      supervisor.start(step, input, onEnd, { failureLog, stopwatch });
    });
}
