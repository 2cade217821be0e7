import { intercept } from "@muster/strategy";
import type { AnyStrategy, AsyncStrategy, Strategy } from "@muster/strategy";
import { startRun } from "./run-spans.js";
import { tracerSource, type TracingOptions } from "./tracer.js";

/**
 * The same strategy, with a span for each run and a child span for each function that the run
 * calls. The child is active while its function runs, so an HTTP client's spans nest under it.
 * What it gives is a plain strategy: keep the original for its `state`, `swap` or `circuits`.
 *
 * - A failed span is marked as by `recordError`. A failure's event is on the span of the function
 *   that failed. The run's span has events only for the other failures, such as a breaker's refusal.
 * - A success leaves the status unset, also after a retry or a fallback.
 * - `muster.attempt` is the attempt of the nearest `retry`, from 1.
 * - `muster.aborted` marks a function that lost a race or whose caller left. Its status stays unset.
 * - The span of a function that hangs ends at a `timeout`, or when a race is decided. Otherwise it
 *   waits for the function as the run does, after an abort too.
 * - With one `traced` inside another, each run has a span and each function has only one.
 * - A call that `share` joins is under the run of its first caller.
 * - The functions of a strategy made by a `@muster/strategy` that has no `intercept` get no spans.
 *
 * @example
 * const shipping = traced(fallback([retry(timeout(carrier, 500)), flat]));
 */
export function traced<Input, Output, Error>(
  strategy: Strategy<Input, Output, Error>,
  options?: TracingOptions,
): Strategy<Input, Output, Error>;
export function traced<Input, Output, Error>(
  strategy: AsyncStrategy<Input, Output, Error>,
  options?: TracingOptions,
): AsyncStrategy<Input, Output, Error>;
export function traced<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: TracingOptions,
): AnyStrategy<Input, Output, Error>;
export function traced(
  strategy: AnyStrategy<never, unknown, unknown>,
  options: TracingOptions = {},
): unknown {
  const findTracer = tracerSource("traced", options);
  return intercept(strategy, {
    perRun() {
      const tracer = findTracer();
      return tracer && startRun(tracer, strategy.name);
    },
  });
}
