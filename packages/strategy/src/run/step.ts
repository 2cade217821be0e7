import { UnexpectedError, type Failure } from "@muster/result";
import { err, type Result } from "neverthrow";
import { attachFailures } from "../errors/attach-failures.js";
import type { Scope } from "../scope/scope.js";

export type AnyResult = Result<unknown, unknown>;

/** A Result now or later. One type for both lets one piece of logic serve sync and async. */
export type Outcome = AnyResult | Promise<AnyResult>;

/**
 * Work whose conditions have been asked. It returns its failures, and gives a promise only if its
 * strategy is async. An async step is never started in a scope that is already aborted.
 */
export type Step = (input: unknown, scope: Scope) => Outcome;

/** How a step gives up after an abort. No user sees it: an AbortError takes its place. */
export const STOPPED: AnyResult = /* @__PURE__ */ err(undefined);

export function isPending(outcome: Outcome): outcome is Promise<AnyResult> {
  return "then" in outcome;
}

/** Goes on at once with a Result, and later with a promise. */
export function after(outcome: Outcome, next: (result: AnyResult) => Outcome): Outcome {
  return isPending(outcome) ? outcome.then(next) : next(outcome);
}

/**
 * Runs a step, and calls `next` later, whatever happens. Steps return their failures, but the engine
 * can throw, as on a stack overflow, and whoever holds a slot or a timer must learn of that too.
 */
export function whenEnded<T>(
  step: Step,
  input: unknown,
  scope: Scope,
  next: (result: AnyResult) => T,
): Promise<T> {
  let outcome: Outcome;
  try {
    outcome = step(input, scope);
  } catch (cause) {
    outcome = unexpected(cause);
  }
  return Promise.resolve(outcome).then(next, (cause: unknown) => next(unexpected(cause)));
}

export function unexpected(cause: unknown): AnyResult {
  return err(new UnexpectedError({ cause }));
}

/** Fails with an error that no strategy's function gave, and so reports it to `onEvent`. */
export function fail(strategy: string, scope: Scope, error: unknown): AnyResult {
  scope.onEvent?.({ type: "failure", strategy, ...attemptIn(scope), error });
  return err(error);
}

/** {@link fail} for what a user's condition or option threw. */
export function failUnexpectedly(strategy: string, scope: Scope, cause: unknown): AnyResult {
  return fail(strategy, scope, new UnexpectedError({ cause }));
}

/** {@link failUnexpectedly} for a callback that was asked about the last of these failures. */
export function failAfter(
  failures: Failure[],
  strategy: string,
  scope: Scope,
  cause: unknown,
): AnyResult {
  return fail(strategy, scope, attachFailures(new UnexpectedError({ cause }), failures));
}

/** What an event in this scope says of its attempt. */
export function attemptIn({ attempt }: Scope): { attempt: number } | undefined {
  return attempt === undefined ? undefined : { attempt };
}
