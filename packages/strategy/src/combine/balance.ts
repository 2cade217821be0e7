import { expectFunction, expectKnownKeys, ignoreRejection, misuse } from "@muster/internal";
import type { Explanation } from "../define/explanation.js";
import type { Node } from "../define/node.js";
import { markAvoidable } from "../errors/refusal.js";
import { planAndRun } from "../run/enter.js";
import { after, type AnyResult, type Step } from "../run/step.js";
import { readCombination, type CombineOptions } from "./combination.js";
import { group } from "./group.js";
import { nodesOf, type DecidedList, type InputOf, type Members, type OneOf } from "./members.js";
import { pickByKey } from "./rendezvous.js";
import { expectOneEach, expectWeight, takeTurn, type Weighted } from "./weights.js";

/** The options of {@link balance}. */
export interface BalanceOptions<Input, Async extends boolean = false> extends CombineOptions<
  Input,
  Async
> {
  /**
   * Each member's share, in the members' order: 0 or more, fractions too. A member with 0 never runs,
   * and its condition is not asked. Default: equal shares.
   */
  readonly weights?: readonly number[] | undefined;
  /**
   * Ties an input to a member: one key gets one member in every process and release. The members'
   * names and weights decide which, not their order, so the names must differ. Adding a member or
   * raising its weight moves keys only to it; if one is removed or does not apply, only its own keys
   * move. If this throws or gives no string, the run fails with `UnexpectedError`. Default: the
   * members take turns, evenly spread.
   */
  readonly key?: ((input: Input) => string) | undefined;
}

/**
 * Runs one of the members that apply, by weight, and gives its Result. The turn moves only when
 * a member runs, so a `retry` around it takes the next turn. All runs share the turn: with unequal
 * weights or overlapping runs, that may be the same member. Use `fallback` to be sure of another.
 * If no member applies, it fails with `NoStrategyError`.
 *
 * @example
 * balance([east, west]); // east, west, east, …
 * balance([stable, canary], { weights: [95, 5], key: (order) => order.userId });
 */
export function balance<M extends Members, Async extends boolean = false>(
  members: DecidedList<M, Async>,
  options: BalanceOptions<InputOf<M[number]>, Async> = {},
): OneOf<M, Async> {
  expectKnownKeys("balance", options, ["weights", "key", "name", "when", "async"]);
  const combination = readCombination("balance", nodesOf(members), options);
  const { name, isAsync, members: nodes } = combination;
  const { key, weights = nodes.map(() => 1) } = options;
  expectOneEach(weights, nodes.length);
  if (key !== undefined) expectKeyed(key, nodes);
  const weighted = nodes.map((node, index) => withWeight(node, weights[index], index));

  return group({ ...combination, members: weighted }, (planned, input, scope) => {
    if (key) {
      const pick = (): Step => pickByKey(planned, keyOf(key, input)).step;
      return planAndRun(name, isAsync, pick)(input, scope);
    }
    const outcome = takeTurn(planned).step(input, scope);
    return planned.length > 1 ? after(outcome, markRefusalAvoidable) : outcome;
  });
}

/** A member with its weight. With weight 0, it declines every input, and its condition is not asked. */
function withWeight(node: Node, weight: unknown, index: number): Weighted {
  expectWeight(`weights[${index}]`, weight);
  const member = { ...node, weight, credit: 0 };
  if (weight > 0) return member;
  const { name } = node;
  const unused = (): Explanation => ({ name, applies: false, reason: "a weight above 0" });
  return { ...member, fixed: undefined, plan: unused, explain: unused };
}

/** Lets `protect` retry after one member's refusal, since the next member may answer. */
function markRefusalAvoidable(result: AnyResult): AnyResult {
  if (result.isErr()) markAvoidable(result.error);
  return result;
}

/** Throws a TypeError unless a `balance` of these members can have this `key`. */
function expectKeyed(key: unknown, members: readonly Node[]): void {
  expectFunction("key", key);
  const seen = new Set<string>();
  for (const { name } of members) {
    if (seen.has(name)) {
      throw new TypeError(`Expected the members' names to differ with a key, got "${name}" twice`);
    }
    seen.add(name);
  }
}

/** Accepts only a string. If converted to text, all missing ids would be one key, on one member. */
function keyOf(key: (input: never) => unknown, input: unknown): string {
  const text = key(input as never);
  if (typeof text === "string") return text;
  ignoreRejection(text);
  throw misuse("what key returns", "a string", text);
}
