import { expectFunction, expectNumber, expectObject } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import { createCircuit, type Circuit, type CircuitOptions } from "./circuit.js";
import { monitor } from "./monitor.js";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { markBlameless } from "../errors/blame.js";
import { CircuitOpenError } from "../errors/circuit-open-error.js";
import { fail, type Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { decorate } from "./decorator.js";

export interface CircuitBreakerOptions<Error> extends CircuitOptions {
  /** An error that this refuses neither counts nor ends a row of failures. Default: all count. */
  readonly shouldCount?: ((error: Error) => boolean) | undefined;
  /** A call counts as failed the moment it has run this long, 1 or more. Default: no limit. */
  readonly slowMs?: number | undefined;
}

/** A sync strategy behind a circuit breaker. */
export interface CircuitBreaker<Input, Output, Error = never>
  extends Strategy<Input, Output, Error | CircuitOpenError>, Circuit {}

/** An async strategy behind a circuit breaker. */
export interface AsyncCircuitBreaker<Input, Output, Error = never>
  extends AsyncStrategy<Input, Output, Error | CircuitOpenError>, Circuit {}

/**
 * Stops calling a strategy that keeps failing, and fails with `CircuitOpenError` instead. After
 * `resetMs` one probe goes through, and its result closes the circuit or opens it again.
 * An abort does not count, unless it is a `timeout` of which the call had at least half. Nor does
 * a refusal by a limit inside it, or time spent waiting there. Sync if `strategy` is.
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
  const { name, isAsync, queues } = inner;
  expectObject("options", options);
  const { shouldCount = () => true, slowMs = Infinity } = options;
  expectFunction("shouldCount", shouldCount);
  expectNumber("slowMs", slowMs, 1);
  const { state, admit, refusal, isolate, reset } = createCircuit(options);
  const rules = { name, isAsync, shouldCount, slowMs };

  /** Stops a call that the circuit admitted, and would admit no longer after its wait in a limit. */
  const circuitCheckFor =
    (isProbe: boolean): Scope["circuitCheck"] =>
    (queue) =>
      queues?.includes(queue) && (isProbe ? state() === "open" : state() !== "closed")
        ? markBlameless(new CircuitOpenError({ strategy: name, ...refusal() }))
        : undefined;

  const protect = (step: Step): Step => {
    return (input, scope) => {
      const answer = admit();
      return typeof answer === "function"
        ? monitor(
            rules,
            answer,
            step,
            input,
            scope,
            queues && circuitCheckFor(state() !== "closed"),
          )
        : fail(name, scope, new CircuitOpenError({ strategy: name, ...answer }));
    };
  };

  return publish(decorate(inner, isAsync, protect), {
    get state() {
      return state();
    },
    isolate,
    reset,
  });
}
