import type { UnexpectedError } from "@muster/result";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { CircuitOpenError } from "../errors/circuit-open-error.js";
import type { Circuit } from "./circuit.js";
import { withBreaker, type CircuitBreakerOptions } from "./judge-call.js";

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
  return publish(...withBreaker(nodeOf("strategy", strategy), options));
}
