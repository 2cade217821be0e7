import { expectFunction, expectNumber } from "@muster/internal";
import { readAnswer } from "../conditions/condition.js";
import { withRetry } from "../decorate/attempts.js";
import type { Circuit } from "../decorate/circuit.js";
import { withBreaker } from "../decorate/judge-call.js";
import { timeout } from "../decorate/timeout.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { finalRefusal } from "../errors/refusal.js";
import { limit } from "../limit/limit.js";
import { rateLimit } from "../limit/rate-limit.js";
import { expectPolicyKeys } from "./policy-keys.js";
import type { KnownKeys, ProtectedError, ProtectOptions, Setting } from "./policy.js";

/** What `protect` gives when its policy has a `circuitBreaker`. */
export interface Protected<Input, Output, Error = never> extends AsyncStrategy<
  Input,
  Output,
  Error
> {
  readonly circuit: Circuit;
}

/** An async strategy with a `circuit`, which is optional if the breaker's options may be absent. */
type WithCircuit<Breaker, Input, Output, Error> = [Breaker] extends [undefined]
  ? AsyncStrategy<Input, Output, Error>
  : undefined extends Breaker
    ? AsyncStrategy<Input, Output, Error> & { readonly circuit?: Circuit }
    : Protected<Input, Output, Error>;

/** A strategy whose types the caller has to check. */
export type Untyped = AnyStrategy<never, unknown, unknown>;

/**
 * Nests the decorators that `policy` names, from the inside out: `timeout`, `rateLimit`, `limit`,
 * `circuitBreaker`, `retry`. An open circuit or a full queue ends the run at once, with any
 * earlier attempts as its error's `cause`. A `cost` that `rateLimit` refuses ends it too. Always async.
 *
 * A refusal by one member of a `balance` without `key` is retried, since the next may answer. So is
 * the `ExhaustedError` of a `fallback` or `race` whose members were all refused. An unknown key, at
 * either level, is a type error and a `TypeError`.
 *
 * @example
 * const guarded = protect(carrier, { timeout: 500, circuitBreaker: {}, retry: { attempts: 2 } });
 * guarded.circuit.state; // "closed"
 */
export function protect<Input, Output, Error, Policy extends ProtectOptions<Error, Input>>(
  strategy: AnyStrategy<Input, Output, Error>,
  policy: Policy & KnownKeys<Policy>,
): WithCircuit<Setting<Policy, "circuitBreaker">, Input, Output, ProtectedError<Error, Policy>>;
export function protect(strategy: Untyped, policy: ProtectOptions<unknown, never>): unknown {
  expectPolicyKeys(policy);
  const { isFinal } = policy;
  if (isFinal !== undefined) expectFunction("isFinal", isFinal);

  let nested = strategy;
  if (policy.timeout !== undefined) {
    expectNumber("timeout", policy.timeout);
    nested = timeout(nested, policy.timeout, { graceMs: policy.graceMs });
  } else if (policy.graceMs !== undefined) {
    throw new TypeError(
      "Expected a timeout beside graceMs. For no deadline, give timeout: Infinity",
    );
  }
  if (policy.rateLimit) nested = rateLimit(nested, policy.rateLimit);
  if (policy.limit) nested = limit(nested, policy.limit);
  let node = nodeOf("strategy", nested);
  let circuit: Circuit | undefined;
  if (policy.circuitBreaker) {
    const shouldCount = unlessFinal(isFinal, "shouldCount", policy.circuitBreaker.shouldCount);
    [node, circuit] = withBreaker(node, { ...policy.circuitBreaker, shouldCount });
  }
  if (policy.retry) {
    const shouldRetry = unlessFinal(isFinal, "shouldRetry", policy.retry.shouldRetry);
    const refusals = { ending: finalRefusal, isCertain: () => circuit?.state === "open" };
    node = withRetry(node, { ...policy.retry, shouldRetry }, refusals);
  }
  return publish({ ...node, isAsync: true }, circuit && { circuit });
}

/** A predicate that is false for a final error, and otherwise asks the user's `own`, called `what`. */
export function unlessFinal<Rest extends unknown[]>(
  isFinal: ((error: unknown) => boolean) | undefined,
  what: string,
  own?: (error: unknown, ...rest: Rest) => boolean,
): typeof own {
  if (!isFinal) return own;
  if (own !== undefined) expectFunction(what, own);
  return (error, ...rest) =>
    !readAnswer("isFinal", isFinal(error)) && (!own || own(error, ...rest));
}
