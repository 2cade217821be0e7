import { expectKnownKeys } from "@muster/internal";
import type { ProtectOptions } from "./policy.js";

/** Stands for the value of an option that is no plain data, and so cannot be in a spec. */
export const IN_CODE = "in code";

/** The keys of a policy that hold options of their own. */
export type Section = Exclude<keyof ProtectOptions, "timeout" | "graceMs" | "isFinal">;

/** A value for each option, so that a new option does not compile until it is listed here. */
type Sample<Options> = Options extends unknown
  ? { readonly [K in keyof Options]-?: number | boolean | typeof IN_CODE }
  : never;

/**
 * Each section's options, with values that are valid together. The rules for the values stay with
 * the decorators: a spec's value is checked by trying it on its decorator, among these.
 */
export const SAMPLES: { readonly [S in Section]: Sample<NonNullable<ProtectOptions[S]>> } = {
  rateLimit: { calls: 1, perMs: 1, queue: 1, waitMs: 1, limiter: IN_CODE, cost: IN_CODE },
  limit: { concurrency: 1, queue: 1, waitMs: 1 },
  circuitBreaker: {
    failures: 1,
    resetMs: 1,
    failureRate: 1,
    windowMs: 1000,
    minimumCalls: 1,
    slowMs: 1,
    shouldCount: IN_CODE,
    onStateChange: IN_CODE,
  },
  retry: {
    attempts: 1,
    delayMs: 1,
    factor: 1,
    maxDelayMs: 1,
    jitter: true,
    shouldRetry: IN_CODE,
    onRetry: IN_CODE,
    budget: IN_CODE,
  },
};

/** From the inside out. */
export const SECTIONS: readonly Section[] = ["rateLimit", "limit", "circuitBreaker", "retry"];

/** Throws a TypeError at a key that `protect` does not know, at either level. */
export function expectPolicyKeys(policy: ProtectOptions<unknown, never>): void {
  expectKnownKeys("protect", policy, ["timeout", "graceMs", ...SECTIONS, "isFinal"]);
  for (const section of SECTIONS) {
    const options = policy[section];
    if (options !== undefined) expectKnownKeys(section, options, Object.keys(SAMPLES[section]));
  }
}
