import { expectNumber, ignoreRejection, misuse } from "@muster/internal";

export interface BackoffOptions<Error> {
  /**
   * The wait after the first failure, 0 or more. Default 100.
   * A function gives each wait itself, as for `Retry-After`; `factor` and `jitter` then do nothing.
   * Where it gives `undefined`, the wait is what it would be without the function. A negative number
   * means no wait. If it gives `NaN` or throws, the run ends with `UnexpectedError`.
   */
  readonly delayMs?: number | ((error: Error, attempt: number) => number | undefined) | undefined;
  /** What each wait is multiplied by to give the next, 1 or more. Default 2. */
  readonly factor?: number | undefined;
  /** The longest wait, 0 or more. Default 30,000; for a `delayMs` function, no limit. */
  readonly maxDelayMs?: number | undefined;
  /** Shortens each wait at random, by up to half, so that callers spread out. Default true. */
  readonly jitter?: boolean | undefined;
}

/** Gives the wait after a failed attempt, counted from 1. A user's function may throw. */
export function createBackoff<Error>(
  options: BackoffOptions<Error>,
): (error: Error, attempt: number) => number {
  const { delayMs = 100, factor = 2, jitter = true } = options;
  // A server that asks for a minute should not be called back after half of it.
  const { maxDelayMs = typeof delayMs === "function" ? Infinity : 30_000 } = options;
  expectNumber("factor", factor, 1);
  expectNumber("maxDelayMs", maxDelayMs);
  if (typeof jitter !== "boolean") throw misuse("jitter", "a boolean", jitter);

  if (typeof delayMs === "function") {
    const usual = createBackoff({ factor, jitter, maxDelayMs: options.maxDelayMs });
    return (error, attempt) => {
      const ms: unknown = delayMs(error, attempt);
      if (ms === undefined) return usual(error, attempt);
      ignoreRejection(ms);
      // A `Retry-After` date that has passed gives a negative wait, which means now.
      const wait = typeof ms === "number" ? Math.max(ms, 0) : ms;
      expectNumber("what delayMs returns", wait);
      return Math.min(wait, maxDelayMs);
    };
  }
  expectNumber("delayMs", delayMs);
  // The power overflows after a thousand attempts, and 0 × Infinity is NaN.
  return (_error, attempt) =>
    Math.min(delayMs && delayMs * factor ** (attempt - 1), maxDelayMs) *
    (jitter ? 1 - Math.random() / 2 : 1);
}
