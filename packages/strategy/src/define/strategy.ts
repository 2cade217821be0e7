import { expectFunction, expectName, expectObject, notify } from "@muster/internal";
import type { ErrOf, OkOf, ResultLike } from "@muster/internal";
import type { Predicate } from "../conditions/condition.js";
import { calling, observed, type UserFunction } from "../run/call.js";
import { discardable } from "../run/discard.js";
import type { RunContext } from "../scope/scope.js";
import { after, type Step } from "../run/step.js";
import type { AsyncStrategy, Strategy } from "./contract.js";
import type { Eventual, GivesResult, Settled } from "./eventual.js";
import type { Explanation } from "./explanation.js";
import { guard, publish } from "./node.js";

export interface StrategyOptions<Input> {
  /** Asked by whatever picks among members; a direct `run` does not ask. Default: always applies. */
  readonly when?: Predicate<Input> | undefined;
}

export interface AsyncStrategyOptions<Input, Output> extends StrategyOptions<Input> {
  /**
   * Releases a success that nobody will receive: a race's loser, a result that comes after a
   * timeout, a sibling's in a failed `all`. Called once for each. What it throws changes nothing.
   */
  readonly discard?: ((value: Output) => unknown) | undefined;
}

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
  options?: AsyncStrategyOptions<Input, OkOf<Settled<R>>>,
): AsyncStrategy<Input, OkOf<Settled<R>>, ErrOf<Settled<R>>> {
  const discard = options?.discard;
  return define(name, fn, true, options, discard === undefined ? undefined : releasing(discard));
}

/** @param around Given only by `asyncStrategy`, so that a bundle without that goes without it. */
function define(
  name: string,
  fn: UserFunction,
  isAsync: boolean,
  options: StrategyOptions<never> = {},
  around?: (step: Step) => Step,
): never {
  expectName("name", name);
  expectFunction("fn", fn);
  expectObject("options", options);
  const step = observed(name, calling(name, fn, isAsync), isAsync);
  const fixed = around ? around(step) : step;
  const explain = (): Explanation => ({ name, applies: true });
  return publish(
    guard({ name, isAsync, fixed, plan: () => fixed, explain, members: [] }, options.when),
  );
}

function releasing(discard: (value: never) => unknown): (step: Step) => Step {
  expectFunction("discard", discard);
  return (step) => (input, scope) =>
    after(step(input, scope), (result) =>
      result.isOk()
        ? discardable(result.value, () => notify(discard, result.value as never))
        : result,
    );
}
