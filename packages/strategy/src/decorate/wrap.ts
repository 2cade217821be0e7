import { expectFunction, misuse, type ErrOf, type OkOf, type ResultLike } from "@muster/internal";
import { UnexpectedError } from "@muster/result";
import { ResultAsync, type Result } from "neverthrow";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import type { Eventual, GivesResult, Settled } from "../define/eventual.js";
import { nodeOf, publish, type Node } from "../define/node.js";
import { markBlameless } from "../errors/blame.js";
import { isMadeHere } from "../errors/overloaded-error.js";
import { calling } from "../run/call.js";
import { planAndRun } from "../run/enter.js";
import { after, fail, type AnyResult, type Step } from "../run/step.js";
import { enableLog } from "../scope/failure-log.js";
import type { RunContext } from "../scope/scope.js";
import { decorate } from "./decorator.js";
import { callNext, type Next } from "./next.js";

/**
 * Your own decorator for a sync strategy. `next` runs that strategy, any number of times and with
 * any input; the output and the errors are whatever your function gives. The name and the condition
 * are kept. In a direct run, conditions inside are asked at the first `next`.
 *
 * An `OverloadedError` that the function makes without having called `next` is a refusal, like that
 * of `limit`: no breaker counts it. One that was deserialized does count.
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
 * Like {@link wrap}, for an async function or an async strategy. `next` gives a `ResultAsync`, and
 * `next(input, { signal })` gives up on the inner run when that signal fires.
 *
 * @example
 * wrapAsync(carrier, (order, next) => (order.free ? ok(0) : next(order)));
 * wrapAsync(carrier, (order, next) => next(order, { signal: AbortSignal.timeout(500) }));
 */
export function wrapAsync<Input, Output, Error, R extends Eventual>(
  strategy: AnyStrategy<Input, Output, Error>,
  fn: ((input: Input, next: Next<Input, Output, Error>, context: RunContext) => R) & GivesResult<R>,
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

  /** @param planned The inner step for this run's input. Every attempt of a retry shares it. */
  const around = (planned?: unknown): Step => {
    return (input, scope) => {
      // Conditions are consulted once for the run's own input, and afresh for any other.
      const step = planAndRun(name, isAsync, (nextInput) => {
        if (!Object.is(nextInput, input)) return inner.plan(nextInput, scope, false);
        return (planned ??= inner.plan(input, scope, false));
      });
      /** What `next` has given, if there is a listener. */
      const given: AnyResult[] = [];
      let hasCalledNext = false;
      enableLog(scope.failureLog);
      const record = (result: AnyResult): AnyResult => {
        if (scope.onEvent) given.push(result);
        return result;
      };
      const next = (nextInput: unknown, options?: unknown): unknown => {
        hasCalledNext = true;
        return isAsync
          ? new ResultAsync(callNext(name, step, nextInput, options, scope).then(record))
          : after(step(nextInput, scope), record);
      };
      const call = calling(name, (same, context) => fn(same, next as never, context), isAsync);
      return after(call(input, scope), (result) => {
        if (result.isOk()) return result;
        const { error } = result;
        if (!hasCalledNext && isMadeHere(error)) markBlameless(error);
        const isReported = scope.onEvent && !(isAsync && scope.aborted());
        return isReported && isOwnFailure(error, given) ? fail(name, scope, error) : result;
      });
    };
  };

  const node = decorate(inner, isAsync, (step, input, scope) => around(step)(input, scope));
  return publish({
    ...node,
    // A direct run leaves the conditions to `next`: the function may first correct the input.
    plan: (input, scope, isAsked) =>
      isAsked ? node.plan(input, scope, true) : (node.fixed ?? around()),
  });
}

/** Whether a wrapper failed by itself, rather than passing on or rewording a failure of `next`. */
function isOwnFailure(error: unknown, given: readonly AnyResult[]): boolean {
  if (given.some((result) => result.isErr() && result.error === error)) return false;
  return !given.at(-1)?.isErr() || UnexpectedError.is(error);
}
