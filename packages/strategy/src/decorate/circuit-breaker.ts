import { expectCount, expectFunction, expectNumber, expectObject } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import { verdict } from "../conditions/condition.js";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { CircuitOpenError } from "../errors/circuit-open-error.js";
import { after, fail, failUnexpectedly, type Step } from "../run/step.js";
import { createCircuit, type CircuitState } from "./circuit.js";
import { decorate } from "./decorator.js";
import { isDeadline } from "./timeout.js";

export interface CircuitBreakerOptions<Error> {
  /** How many failures in a row open it: a whole number from 1. Default 5. */
  readonly failures?: number | undefined;
  /** How long it stays open before it lets one probe through, 0 or more. Default 30,000. */
  readonly resetMs?: number | undefined;
  /** An error that this refuses neither counts nor ends a row of failures. Default: all count. */
  readonly shouldCount?: ((error: Error) => boolean) | undefined;
}

/** A sync strategy behind a circuit breaker. */
export interface CircuitBreaker<Input, Output, Error = never> extends Strategy<
  Input,
  Output,
  Error | CircuitOpenError
> {
  readonly state: CircuitState;
}

/** An async strategy behind a circuit breaker. */
export interface AsyncCircuitBreaker<Input, Output, Error = never> extends AsyncStrategy<
  Input,
  Output,
  Error | CircuitOpenError
> {
  readonly state: CircuitState;
}

/**
 * Stops calling a strategy that keeps failing, and fails with `CircuitOpenError` instead. After
 * `resetMs` one probe goes through, and its result closes the circuit or opens it again.
 * An abort does not count, unless a `timeout` around the breaker caused it. Sync if `strategy` is.
 *
 * @example
 * const guarded = circuitBreaker(timeout(carrier, 500), { failures: 3 });
 * guarded.state; // "closed"
 */
export function circuitBreaker<Input, Output, Error>(
  strategy: Strategy<Input, Output, Error>,
  options?: CircuitBreakerOptions<NoInfer<Error> | UnexpectedError>,
): CircuitBreaker<Input, Output, Error>;
export function circuitBreaker<Input, Output, Error>(
  strategy: AsyncStrategy<Input, Output, Error>,
  options?: CircuitBreakerOptions<NoInfer<Error> | UnexpectedError>,
): AsyncCircuitBreaker<Input, Output, Error>;
export function circuitBreaker<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: CircuitBreakerOptions<NoInfer<Error> | UnexpectedError>,
): CircuitBreaker<Input, Output, Error> | AsyncCircuitBreaker<Input, Output, Error>;
export function circuitBreaker(
  strategy: unknown,
  options: CircuitBreakerOptions<unknown> = {},
): unknown {
  const inner = nodeOf("strategy", strategy);
  const { name, isAsync } = inner;
  expectObject("options", options);
  const { failures = 5, resetMs = 30_000, shouldCount = () => true } = options;
  expectCount("failures", failures);
  expectNumber("resetMs", resetMs);
  expectFunction("shouldCount", shouldCount);
  const { state, admit } = createCircuit(failures, resetMs);

  const protect = (step: Step): Step => {
    return (input, scope) => {
      const report = admit();
      if (typeof report === "number") {
        return fail(name, scope, new CircuitOpenError({ strategy: name, retryAfterMs: report }));
      }
      // An abort is judged when it comes, not at the result: a function that hangs gives none.
      const isHang = (): boolean => isDeadline(scope.aborted()?.reason);
      const stopWaiting = isAsync && scope.onAbort(() => report(isHang() ? false : undefined));
      return after(step(input, scope), (result) => {
        if (stopWaiting) stopWaiting();
        if (isAsync && scope.aborted() && (result.isErr() || isHang())) return result;
        try {
          if (result.isOk()) report(true);
          else report(verdict("shouldCount", shouldCount(result.error)) ? false : undefined);
          return result;
        } catch (cause) {
          report(false);
          return failUnexpectedly(name, scope, cause);
        }
      });
    };
  };

  return publish(decorate(inner, isAsync, protect), {
    get state() {
      return state();
    },
  });
}
