import { expectFunction, expectName, expectObject } from "@muster/internal";
import type { ErrOf, OkOf, ResultLike, Thenable } from "@muster/internal";
import type { Predicate } from "../conditions/condition.js";
import { call, type UserFunction } from "../run/call.js";
import type { RunContext, Scope } from "../run/scope.js";
import { after, type Outcome, type Step } from "../run/step.js";
import type { AsyncStrategy, Strategy } from "./contract.js";
import type { Explanation } from "./explanation.js";
import { guard, publish } from "./node.js";

export interface StrategyOptions<Input> {
  /** Asked by whatever picks among members; a direct `run` does not ask. Default: always applies. */
  readonly when?: Predicate<Input> | undefined;
}

/** What an async function may return: a Result, a promise of one, or a `ResultAsync`. */
export type Eventual = ResultLike | Thenable;

/** Refuses a function whose promise holds something other than a Result. */
export type GivesResult<R> = [Awaited<R>] extends [ResultLike]
  ? unknown
  : { "the function must give a Result": never };

/**
 * Names a function that gives a Result at once. What it throws becomes an `UnexpectedError`.
 *
 * @example
 * const flat = strategy("flat", (order: Order) => ok(5), { when: isDomestic });
 * flat.run(order); // Ok(5)
 */
export function strategy<Input, R extends ResultLike>(
  name: string,
  fn: (input: Input, context: RunContext) => R,
  options?: StrategyOptions<Input>,
): Strategy<Input, OkOf<R>, ErrOf<R>> {
  return define(name, fn, false, options);
}

/**
 * Like {@link strategy}, for a function that gives a promise of a Result, or a `ResultAsync`.
 *
 * @example
 * const carrier = asyncStrategy("carrier", (order: Order, { signal }) => quote(order, signal));
 * await carrier.run(order, { signal });
 */
export function asyncStrategy<Input, R extends Eventual>(
  name: string,
  fn: ((input: Input, context: RunContext) => R) & GivesResult<R>,
  options?: StrategyOptions<Input>,
): AsyncStrategy<Input, OkOf<Awaited<R>>, ErrOf<Awaited<R>>> {
  return define(name, fn, true, options);
}

function define(
  name: string,
  fn: UserFunction,
  isAsync: boolean,
  options: StrategyOptions<never> = {},
): never {
  expectName("name", name);
  expectFunction("fn", fn);
  expectObject("options", options);
  const fixed: Step = (input, scope) =>
    scope.onEvent
      ? callAloud(name, fn, isAsync, input, scope)
      : call(name, fn, isAsync, input, scope);
  const explain = (): Explanation => ({ name, applies: true });
  return publish(
    guard({ name, isAsync, fixed, plan: () => fixed, explain, members: [] }, options.when),
  );
}

/** {@link call}, telling the run's listener when the function starts and how it ends. */
function callAloud(
  strategy: string,
  fn: UserFunction,
  isAsync: boolean,
  input: unknown,
  scope: Scope,
): Outcome {
  scope.onEvent?.({ type: "start", strategy });
  const since = performance.now();
  return after(call(strategy, fn, isAsync, input, scope), (result) => {
    const ms = performance.now() - since;
    const ending = isAsync && scope.aborted() ? "abort" : "failure";
    scope.onEvent?.(
      result.isOk()
        ? { type: "success", strategy, ms }
        : { type: ending, strategy, ms, error: result.error },
    );
    return result;
  });
}
