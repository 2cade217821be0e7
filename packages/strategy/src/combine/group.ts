import type { Explanation } from "../define/explanation.js";
import type { Scope } from "../run/scope.js";
import type { Outcome, Step } from "../run/step.js";
import { combine, type Parts } from "./combination.js";
import { decline, explainAmong } from "./picking.js";

/** A member that applies to the input at hand. */
export interface Entrant {
  readonly name: string;
  readonly step: Step;
}

/**
 * Builds a combination that asks all its members, and then hands `run` those that apply.
 * @param mayBeEmpty Whether a direct run goes ahead when none does.
 */
export function group(
  parts: Parts,
  run: (entrants: readonly Entrant[], input: unknown, scope: Scope) => Outcome,
  mayBeEmpty?: boolean,
): never {
  const { name, members: nodes } = parts;
  const stepOf = (entrants: readonly Entrant[]): Step => {
    return (input, scope) => run(entrants, input, scope);
  };
  const always = nodes.flatMap(({ name, fixed }) => (fixed ? [{ name, step: fixed }] : []));
  const fixed = always.length > 0 && always.length === nodes.length ? stepOf(always) : undefined;

  return combine(parts, {
    fixed,
    plan(input, scope, isAsked) {
      if (fixed) return fixed;
      const entrants: Entrant[] = [];
      const members: Explanation[] = [];
      for (const node of nodes) {
        const plan = node.fixed ?? node.plan(input, scope, true);
        if (typeof plan === "function") entrants.push({ name: node.name, step: plan });
        else if (!entrants.length) members.push(plan);
      }
      return entrants.length || (mayBeEmpty && !isAsked)
        ? stepOf(entrants)
        : decline(name, members, isAsked);
    },
    explain: (input) => explainAmong(name, nodes, input, true),
  });
}
