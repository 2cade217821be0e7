import { expectFunction, misuse, type ErrOf, type OkOf, type ResultLike } from "@muster/internal";
import { UnexpectedError, type AbortError } from "@muster/result";
import { ResultAsync, type Result } from "neverthrow";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import type { Eventual, GivesResult, Settled } from "../define/eventual.js";
import { nodeOf, publish, type Node } from "../define/node.js";
import { calling } from "../run/call.js";
import { planAndRun, runForUser } from "../run/enter.js";
import type { RunContext, Scope } from "../scope/scope.js";
import { after, fail, type AnyResult, type Step } from "../run/step.js";
import { decorate } from "./decorator.js";

/**
 * Your own decorator for a sync strategy. `next` runs that strategy, any number of times and with
 * any input; the output and the errors are whatever your function gives.
 *
 * @example
 * const rounded = wrap(byWeight, (order, next) => next(order).map(Math.round));
 */
export function wrap<Input, Output, Error, R extends ResultLike>(
  strategy: Strategy<Input, Output, Error>,
  fn: (
    input: Input,
    next: (input: Input) => Result<Output, Error | UnexpectedError>,
    context: RunContext,
  ) => R,
): Strategy<Input, OkOf<R>, ErrOf<R>> {
  const inner = nodeOf("strategy", strategy);
  if (inner.isAsync) throw misuse("strategy", "sync (use wrapAsync for an async one)", strategy);
  return wrapNode(inner, fn, false);
}

/**
 * Like {@link wrap}, for an async function or an async strategy. `next` gives a `ResultAsync`.
 *
 * @example
 * wrapAsync(carrier, (order, next) => (order.free ? ok(0) : next(order)));
 */
export function wrapAsync<Input, Output, Error, R extends Eventual>(
  strategy: AnyStrategy<Input, Output, Error>,
  fn: ((
    input: Input,
    next: (input: Input) => ResultAsync<Output, Error | UnexpectedError | AbortError>,
    context: RunContext,
  ) => R) &
    GivesResult<R>,
): AsyncStrategy<Input, OkOf<Settled<R>>, ErrOf<Settled<R>>> {
  return wrapNode(nodeOf("strategy", strategy), fn, true);
}

function wrapNode(
  inner: Node,
  fn: (input: never, next: never, context: RunContext) => unknown,
  isAsync: boolean,
): never {
  expectFunction("fn", fn);
  const { name } = inner;

  /** @param known The inner work for this run's input, once planned. Every attempt of a retry shares it. */
  const around = (known?: unknown): Step => {
    return (input, scope) => {
      const step = planAndRun({
        name,
        isAsync,
        // Conditions are consulted once for the run's own input, and afresh for any other.
        plan: (given) =>
          Object.is(given, input)
            ? (known ??= inner.plan(given, scope, false))
            : inner.plan(given, scope, false),
      });
      const heard: AnyResult[] = [];
      const note = (result: AnyResult): AnyResult => {
        if (scope.onEvent) heard.push(result);
        return result;
      };
      const next = (given: unknown): unknown =>
        isAsync
          ? new ResultAsync(enterHeld(step, given, scope).then(note))
          : after(step(given, scope), note);
      const call = calling(name, (given, context) => fn(given, next as never, context), isAsync);
      const outcome = call(input, scope);
      if (!scope.onEvent) return outcome;
      return after(outcome, (result) =>
        result.isErr() && isNews(result.error, heard) && !(isAsync && scope.aborted())
          ? fail(name, scope, result.error)
          : result,
      );
    };
  };

  const node = decorate(inner, isAsync, around);
  return publish({
    ...node,
    // A direct run leaves the conditions to `next`: the function may first mend the input.
    plan: (input, scope, isAsked) =>
      isAsked ? node.plan(input, scope, true) : (node.fixed ?? around()),
  });
}

/** A wrapper need not wait for `next`, which therefore keeps the slots around it by itself. */
function enterHeld(step: Step, input: unknown, scope: Scope): Promise<AnyResult> {
  const lease = scope.lease?.retain();
  const outcome = runForUser(step, input, scope);
  return lease ? outcome.finally(() => lease.release()) : outcome;
}

/** Whether a wrapper failed by itself, rather than passing on or rewording a failure of `next`. */
function isNews(error: unknown, heard: readonly AnyResult[]): boolean {
  if (heard.some((result) => result.isErr() && result.error === error)) return false;
  return !heard.at(-1)?.isErr() || UnexpectedError.is(error);
}
