import { expectNumber, hasBrand, startTimer } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { err } from "neverthrow";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { Branch } from "../run/branch.js";
import { STOPPED, type AnyResult, type Step } from "../run/step.js";
import { decorate } from "./decorator.js";

/** Tells the error of a `timeout` from a TimeoutError that a caller aborts with. */
const DEADLINE = /* @__PURE__ */ Symbol.for("muster.strategy.deadline");

/**
 * Fails with `TimeoutError` after `ms` (0 to `Infinity`), and aborts that attempt's own signal.
 * It does not wait for the function to notice, and cannot interrupt sync code. Always async.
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

/** Whether an abort's reason is that a `timeout` passed. */
export function isDeadline(reason: unknown): boolean {
  return hasBrand(reason, DEADLINE);
}

function withDeadline(strategy: string, step: Step, ms: number): Step {
  return (input, scope) =>
    new Promise((resolve) => {
      const branch = new Branch(scope);
      const end = (result: AnyResult): void => {
        cancelTimer();
        stopWaiting();
        resolve(result);
      };
      const cancelTimer = startTimer(ms, () => {
        const error = Object.defineProperty(new TimeoutError({ ms }), DEADLINE, { value: true });
        end(err(error));
        branch.giveUp(error, { strategy, error });
      });
      const stopWaiting = scope.onAbort(() => {
        end(STOPPED);
        branch.giveUp(scope.reason());
      });
      branch.start(step, input, end);
    });
}
