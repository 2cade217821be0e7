import { expectCount, expectFunction, expectNumber, ignoreRejection } from "@muster/internal";
import { isThenable, misuse } from "@muster/internal";
import { declareState } from "../decorate/key-state.js";

/** 0 admits a call, and any other number is the milliseconds to wait. An object is a failure. */
export type Answer = number | { readonly cause: unknown };

/** Decides when calls may start. A call's cost is `undefined` if the limit has no `cost` option. */
export interface Quota {
  /** The highest cost that it can ever admit, as far as we know. */
  readonly maxCost: number;
  /** Neither throws nor rejects. */
  readonly ask: (cost: number | undefined) => Answer | Promise<Answer>;
  /** Called once the call that was just admitted has begun. */
  readonly started?: (cost: number | undefined) => void;
}

/** Admits a total cost of `calls` in any span of `perMs`, by remembering the calls of the last one. */
export function slidingQuota(calls: number | undefined, perMs: number | undefined): Quota {
  expectNumber("calls", calls, 1);
  expectCount("calls", calls);
  expectNumber("perMs", perMs, 1);
  if (perMs === Infinity) throw new RangeError("Expected perMs to be finite, got Infinity");
  let starts: { at: number; readonly cost: number }[] = [];
  /** The index of the first start that is still in the span. */
  let oldest = 0;
  let used = 0;
  declareState(() => (starts.at(-1)?.at ?? -Infinity) + perMs > performance.now());

  return {
    maxCost: calls,
    ask(cost = 1) {
      const now = performance.now();
      for (let start; (start = starts[oldest]) && start.at + perMs <= now; oldest++) {
        used -= start.cost;
      }
      if (oldest > starts.length / 2) [starts, oldest] = [starts.slice(oldest), 0];
      if (!starts.length) used = 0;

      // Sums of fractions are not exact: twenty costs of 0.05 come to just over 1.
      let excess = used + cost - calls - 1e-9;
      for (let index = oldest, start; excess > 0 && (start = starts[index]); index++) {
        excess -= start.cost;
        if (excess <= 0) return start.at + perMs - now;
      }
      if (cost) starts.push({ at: now, cost });
      used += cost;
      return 0;
    },
    // Timed from after its first lines, a call cannot seem to the server to come too soon.
    started(cost) {
      const last = starts.at(-1);
      if (last && cost !== 0) last.at = performance.now();
    },
  };
}

/** Asks a user's function, which may do anything. */
export function outsideQuota(limiter: (...cost: number[]) => unknown): Quota {
  expectFunction("limiter", limiter);
  const failed = (cause: unknown): Answer => ({ cause });
  const read = (ms: unknown): Answer =>
    typeof ms === "number" && ms >= 0 && ms < Infinity
      ? ms
      : failed(misuse("what limiter gives", "0, or the milliseconds to wait", ms));
  return {
    maxCost: Infinity,
    ask(cost) {
      try {
        const answer = cost === undefined ? limiter() : limiter(cost);
        return isThenable(answer) ? Promise.resolve(answer).then(read, failed) : read(answer);
      } catch (cause) {
        return failed(cause);
      }
    },
  };
}

/** Asks a user's function what an input costs. Throws unless the quota could admit that. */
export function costFor(costOf: (input: never) => unknown, input: unknown, quota: Quota): number {
  const cost = costOf(input as never);
  ignoreRejection(cost);
  expectNumber("what cost returns", cost);
  if (cost <= quota.maxCost && cost < Infinity) return cost;
  const bound = cost > quota.maxCost ? `at most calls (${quota.maxCost})` : "finite";
  throw new RangeError(`Expected what cost returns to be ${bound}, got ${cost}`);
}
