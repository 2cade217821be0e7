import { expectAtMost, expectCount, expectNumber } from "@muster/internal";
import { createWindowCounter } from "./window-counter.js";

export interface ThresholdOptions {
  /** How many consecutive failures open it, from 1. Default 5; with `failureRate`, no limit. */
  readonly failures?: number | undefined;
  /** It opens when this share of the calls in the last `windowMs` has failed: from 0 to 1. */
  readonly failureRate?: number | undefined;
  /** How far back `failureRate` looks, to within a hundredth: 1 or more. Default 30,000. */
  readonly windowMs?: number | undefined;
  /** How many calls `failureRate` needs in its window: a whole number from 1. Default 20. */
  readonly minimumCalls?: number | undefined;
}

export const DEFAULT_WINDOW_MS = 30_000;

/** Records a call, and says whether the circuit should open. */
export type Threshold = (hasFailed: boolean) => boolean;

/** Checks the options, and gives the way to start counting from nothing. */
export function readThreshold(options: ThresholdOptions): () => Threshold {
  const { failureRate, windowMs = DEFAULT_WINDOW_MS, minimumCalls = 20 } = options;
  const { failures = failureRate === undefined ? 5 : Infinity } = options;
  expectCount("failures", failures);
  expectNumber("windowMs", windowMs, 1);
  expectCount("minimumCalls", minimumCalls);
  if (failureRate !== undefined) {
    expectNumber("failureRate", failureRate);
    expectAtMost("failureRate", failureRate, 1);
  }

  return () => {
    const calls = createWindowCounter(windowMs);
    const failedCalls = createWindowCounter(windowMs);
    let consecutive = 0;
    return (hasFailed) => {
      consecutive = hasFailed ? consecutive + 1 : 0;
      if (consecutive >= failures) return true;
      if (failureRate === undefined) return false;
      const now = performance.now();
      const made = calls.add(now);
      // A success is added too, as 0, so that the two are cut into the same slices.
      const failed = failedCalls.add(now, Number(hasFailed));
      return made >= minimumCalls && failed > 0 && failed / made >= failureRate;
    };
  };
}
