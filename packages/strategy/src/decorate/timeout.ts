import { expectNumber, expectOnlyKey, startTimer } from "@muster/internal";
import type { TimeoutError } from "@muster/result";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { stoppable, timeOut, type Work } from "./deadline.js";
import { decorate } from "./decorator.js";

/** The options of {@link timeout}. */
export interface TimeoutOptions {
  /**
   * How long to wait for the function after its signal has fired, at the deadline or at the caller's
   * abort, so that it can clean up. From 0 to `Infinity`. Default 0.
   *
   * - A success in that time is returned. A breaker outside, events and `intercept` see the success;
   *   a breaker inside judges the call at the deadline.
   * - Otherwise the run fails with a new `TimeoutError`, or an `AbortError` if the caller has aborted,
   *   which keeps the function's failure. That error is what `isFinal` and `shouldRetry` see.
   *   If the function is still running, its `help` says so.
   * - A `timeout` or a `race` inside waits too. One outside does not, and neither does `share`, so
   *   give the grace period to the outermost `timeout`.
   */
  readonly graceMs?: number | undefined;
}

/**
 * Fails with `TimeoutError` after `ms` (0 to `Infinity`), and aborts the signal of that call. Without
 * `graceMs` it does not wait for the function to notice. It cannot interrupt sync code. Always async.
 *
 * The error keeps the failures that happened inside it: `formatError` and `serializeError` show them,
 * and `findError` finds them. To `failuresOf` it is one failure.
 *
 * @example
 * retry(timeout(carrier, 500)); // 500 ms for each attempt
 * timeout(retry(carrier), 500); // 500 ms for all of them
 * timeout(job, 30_000, { graceMs: 5000 }); // then up to 5 s for the job to undo its work
 */
export function timeout<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  ms: number,
  options: TimeoutOptions | readonly unknown[] = {},
): AsyncStrategy<Input, Output, Error | TimeoutError> {
  const inner = nodeOf("strategy", strategy);
  expectNumber("ms", ms);
  // `list.map(timeout)` passes the list here.
  const given = Array.isArray(options) ? {} : (options as TimeoutOptions);
  expectOnlyKey("timeout", given, "graceMs");
  const { graceMs = 0 } = given;
  expectNumber("graceMs", graceMs);

  const arm = (work: Work): (() => void) =>
    startTimer(ms, () => timeOut(work, ms, work.stopwatch.startedAt + ms));
  const node = decorate(inner, true, stoppable(inner.name, arm, graceMs));
  return publish({ ...node, queues: inner.queues });
}
