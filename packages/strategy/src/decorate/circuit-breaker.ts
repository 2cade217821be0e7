import { expectFunction, expectNumber, expectObject } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { markBlameless } from "../errors/blame.js";
import type { CircuitOpenError } from "../errors/circuit-open-error.js";
import { fail, type Step } from "../run/step.js";
import type { CircuitCheck } from "../scope/scope.js";
import { controlsOf, createCircuit, type Circuit, type CircuitOptions } from "./circuit.js";
import { decorate } from "./decorator.js";
import { judgeCall } from "./judge-call.js";

/** The options of {@link circuitBreaker}. */
export interface CircuitBreakerOptions<Error> extends CircuitOptions {
  /**
   * If this returns false, the call is left out: it is no part of `failureRate`, and does not reset
   * the count of consecutive failures. Default: every error counts.
   */
  readonly shouldCount?: ((error: Error) => boolean) | undefined;
  /** A call counts as failed once it has run this long, and goes on. 1 or more. Default: no limit. */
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
 * Sync if `strategy` is.
 *
 * These do not count: an abort, unless it is a `timeout` of which the call had at least half; a
 * refusal by a limit inside it, or time spent waiting there; a call from before the last change of
 * state. If the circuit opens while a run waits in a limit directly inside it, or inside only
 * `intercept` and `timeout`, that run fails with `CircuitOpenError` when its turn comes.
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
  const circuit = createCircuit(name, options);
  const rules = { name, isAsync, shouldCount, slowMs };

  function checkFor(queues: readonly object[]): CircuitCheck {
    const admittedIn = circuit.state;
    // A probe may go on while the circuit is half-open, and any call once it has closed again.
    const mayGoOn = (): boolean => ["closed", admittedIn].includes(circuit.state);
    return {
      refusal: (queue) =>
        queues.includes(queue) && !mayGoOn() ? markBlameless(circuit.refusal()) : undefined,
      slots: new Map(queues.map((queue) => [queue, undefined])),
    };
  }

  const protect = (step: Step): Step => {
    return (input, scope) => {
      const report = circuit.admit();
      if (!report) return fail(name, scope, circuit.refusal());
      return judgeCall(rules, report, step, input, scope, queues && checkFor(queues));
    };
  };
  return publish(decorate(inner, isAsync, protect), controlsOf(circuit));
}
