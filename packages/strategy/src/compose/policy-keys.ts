import { expectKnownKeys } from "@muster/internal";
import type { ProtectOptions } from "./policy.js";

/** The keys of a policy that hold options of their own. */
export type Section = Exclude<keyof ProtectOptions, "timeout" | "graceMs" | "isFinal">;

/** A JSON Schema. */
export type Schema = Readonly<Record<string, unknown>>;

/** Stands for the schema of an option that is no plain data, and so cannot be in a spec. */
const IN_CODE = undefined;
export const FROM_0: Schema = { type: "number", minimum: 0 };
const FROM_1 = { type: "number", minimum: 1 };
const COUNT = { type: "integer", minimum: 1 };
const SIZE = { type: "integer", minimum: 0 };

/**
 * Each section's options, with their schemas. A new option does not compile until it is listed here.
 * The decorators check the values themselves, and a test compares those checks with these ranges.
 */
export const OPTIONS: {
  readonly [S in Section]: Record<keyof NonNullable<ProtectOptions[S]>, Schema | undefined>;
} = {
  rateLimit: {
    calls: COUNT,
    perMs: FROM_1,
    queue: SIZE,
    waitMs: FROM_0,
    limiter: IN_CODE,
    cost: IN_CODE,
  },
  limit: { concurrency: COUNT, queue: SIZE, waitMs: FROM_0 },
  circuitBreaker: {
    failures: COUNT,
    resetMs: FROM_0,
    failureRate: { type: "number", minimum: 0, maximum: 1 },
    windowMs: FROM_1,
    minimumCalls: COUNT,
    slowMs: FROM_1,
    shouldCount: IN_CODE,
    onStateChange: IN_CODE,
  },
  retry: {
    attempts: COUNT,
    delayMs: FROM_0,
    factor: FROM_1,
    maxDelayMs: FROM_0,
    jitter: { type: "boolean" },
    shouldRetry: IN_CODE,
    onRetry: IN_CODE,
    budget: IN_CODE,
  },
};

/** The options that a section of a spec must have, with valid values. */
export const REQUIRED: Partial<Record<Section, object>> = {
  rateLimit: { calls: 1, perMs: 1 },
  limit: { concurrency: 1 },
};

/** The options of a section that a spec may give. */
export function plainOptionsOf(section: Section): Schema {
  return Object.fromEntries(Object.entries(OPTIONS[section]).filter(([, schema]) => schema));
}

/** From the inside out. */
export const SECTIONS: readonly Section[] = ["rateLimit", "limit", "circuitBreaker", "retry"];

/** Throws a TypeError at a key that `protect` does not know, at either level. */
export function expectPolicyKeys(policy: ProtectOptions<unknown, never>): void {
  expectKnownKeys("protect", policy, ["timeout", "graceMs", ...SECTIONS, "isFinal"]);
  for (const section of SECTIONS) {
    const options = policy[section];
    if (options !== undefined) expectKnownKeys(section, options, Object.keys(OPTIONS[section]));
  }
}
