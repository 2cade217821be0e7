import type { Explanation } from "../define/explanation.js";
import { combine, readCombination, type CombineOptions } from "./combination.js";
import { decline, explainAmong } from "./decline.js";
import { nodesOf, type DecidedList, type InputOf, type Members, type OneOf } from "./members.js";

/**
 * Runs the first member that applies, and gives its Result. Later members are not asked.
 * Unlike `fallback`, it does not go on to another when that one fails. If none applies, it fails
 * with `NoStrategyError`.
 *
 * @example
 * choose([flat, byWeight]).run(order); // flat's Result for a domestic order, else byWeight's
 */
export function choose<M extends Members, Async extends boolean = false>(
  members: DecidedList<M, Async>,
  options?: CombineOptions<InputOf<M[number]>, Async>,
): OneOf<M, Async> {
  const combination = readCombination("choose", nodesOf(members), options);
  const { name, members: nodes } = combination;
  return combine(combination, {
    fixed: nodes[0]?.fixed,
    plan(input, scope, isAsked) {
      let members: Explanation[] | undefined;
      for (const node of nodes) {
        const plan = node.fixed ?? node.plan(input, scope, true);
        if (typeof plan === "function") return plan;
        (members ??= []).push(plan);
      }
      return decline(name, members ?? [], isAsked);
    },
    explain: (input) => explainAmong(name, nodes, input),
  });
}
