import { expectNumber } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { err } from "neverthrow";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { Step } from "../run/step.js";
import { supervise } from "../run/supervise.js";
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
  return TimeoutError.is(reason) && DEADLINE in reason;
}

function withDeadline(strategy: string, step: Step, ms: number): Step {
  return (input, scope) =>
    supervise(scope, (end, setTimer, start) => {
      setTimer(ms, () => {
        const error = Object.defineProperty(new TimeoutError({ ms }), DEADLINE, { value: true });
        end(err(error), { strategy, error });
      });
      start(step, input, end);
    });
}
