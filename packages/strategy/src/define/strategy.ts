import { expectFunction, expectName } from "@muster/internal";
import type { ErrOf, OkOf, ResultLike, Thenable } from "@muster/internal";
import type { Predicate } from "../conditions/condition.js";
import { toStep, type UserFunction } from "../run/call.js";
import { expectOptions } from "../run/expect-options.js";
import type { RunContext } from "../run/scope.js";
import { after, type Step } from "../run/step.js";
import type { AsyncStrategy, Strategy } from "./contract.js";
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
  expectOptions(options);
  const call = toStep(name, fn, isAsync);
  const callAloud = announce(name, call, isAsync);
  const fixed: Step = (input, scope) => (scope.onEvent ? callAloud : call)(input, scope);
  const prepare = (): Step => fixed;
  const explain = (): { name: string; applies: true } => ({ name, applies: true });
  return publish(
    guard(
      { name, isAsync, fixed, prepare, plan: prepare, explain, members: () => [] },
      options.when,
    ),
  );
}

/** Tells the run's listener when `call` starts and how it ends. */
function announce(strategy: string, call: Step, isAsync: boolean): Step {
  return (input, scope) => {
    scope.onEvent?.({ type: "start", strategy });
    const since = performance.now();
    return after(call(input, scope), (result) => {
      const ms = performance.now() - since;
      const ending = isAsync && scope.isAborted() ? "abort" : "failure";
      scope.onEvent?.(
        result.isOk()
          ? { type: "success", strategy, ms }
          : { type: ending, strategy, ms, error: result.error },
      );
      return result;
    });
  };
}
