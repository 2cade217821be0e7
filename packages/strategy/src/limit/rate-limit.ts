import { expectFunction, expectKnownKeys } from "@muster/internal";
import { decorate } from "../decorate/decorator.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { OverloadedError } from "../errors/overloaded-error.js";
import type { QueueOptions } from "./queue.js";
import { outsideQuota, slidingQuota } from "./quota.js";
import { createRateGate } from "./rate-gate.js";

/** A quota that this process keeps. */
interface OwnRateOptions<Input> extends QueueOptions {
  /** How many runs may start in any span of `perMs`: a whole number from 1. */
  readonly calls: number;
  /** The length of that span: 1 or more, and finite. */
  readonly perMs: number;
  /**
   * What a run takes of `calls`, as for a quota of tokens. Default 1. A cheap run does not overtake
   * an expensive one. If the cost is above `calls`, negative or no number, or if the function throws,
   * the run fails at once with `UnexpectedError`, which no breaker counts.
   */
  readonly cost?: ((input: Input) => number) | undefined;
  readonly limiter?: undefined;
}

/** A quota that is kept elsewhere, for many processes. */
interface SharedRateOptions extends QueueOptions {
  /**
   * Gives, or promises, 0 to admit a call, or the milliseconds to wait before it is asked again.
   * If it fails, the run fails with `UnexpectedError` and calls nothing.
   *
   * While it admits them, runs ask it side by side; they count against `waitMs`, but against `queue`
   * only past 1,000. Once it has said to wait, only the first in the queue asks.
   */
  readonly limiter: () => number | PromiseLike<number>;
  readonly cost?: undefined;
  readonly calls?: undefined;
  readonly perMs?: undefined;
}

/** A quota that is kept elsewhere, of which runs take different amounts. */
interface SharedCostOptions<Input> extends Omit<SharedRateOptions, "limiter" | "cost"> {
  /**
   * Is given the run's cost. It must fail for a cost that it can never admit, or that run would
   * block the queue.
   */
  readonly limiter: (cost: number) => number | PromiseLike<number>;
  /** What a run takes of the quota: a finite number, 0 or more. */
  readonly cost: (input: Input) => number;
}

/** The options of {@link rateLimit}: either `calls` and `perMs`, or a `limiter`. */
export type RateLimitOptions<Input = unknown> =
  OwnRateOptions<Input> | SharedRateOptions | SharedCostOptions<Input>;

/**
 * Starts runs of a strategy no faster than a quota allows. Others wait, first come, first served, or
 * fail with an `OverloadedError` that has `retryAfterMs`. Unlike `limit`, it does not mind how long
 * they take. Always async.
 *
 * @example
 * rateLimit(carrier, { calls: 10, perMs: 1000, waitMs: 5000 });
 * rateLimit(model, { calls: 90_000, perMs: 60_000, cost: (prompt) => prompt.tokens });
 */
export function rateLimit<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options: RateLimitOptions<NoInfer<Input>>,
): AsyncStrategy<Input, Output, Error | OverloadedError> {
  const inner = nodeOf("strategy", strategy);
  expectKnownKeys("rateLimit", options, ["calls", "perMs", "cost", "limiter", "queue", "waitMs"]);
  // Read loosely, since JavaScript may give both kinds or neither.
  const given: { [K in keyof typeof options]?: (typeof options)[K] } = options;
  const { calls, perMs, cost, limiter } = given;
  if (limiter !== undefined && (calls ?? perMs) !== undefined) {
    throw new TypeError("Expected either limiter, or calls and perMs, got both");
  }
  if (cost !== undefined) expectFunction("cost", cost);
  const quota = limiter === undefined ? slidingQuota(calls, perMs) : outsideQuota(limiter);
  const { queue, restrain } = createRateGate(inner.name, quota, cost, options);
  return publish({ ...decorate(inner, true, restrain), queues: [queue, ...(inner.queues ?? [])] });
}
