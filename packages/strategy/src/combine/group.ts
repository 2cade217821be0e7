import type { Explanation } from "../define/explanation.js";
import type { Scope } from "../run/scope.js";
import type { Outcome, Step } from "../run/step.js";
import { combine, explainBy, type Parts } from "./combination.js";

/** A member that applies to the input at hand. */
export interface Entrant {
  readonly name: string;
  readonly step: Step;
}

/** Builds a combination that asks all its members, and then hands `run` those that apply. */
export function group(
  parts: Parts,
  run: (entrants: readonly Entrant[], input: unknown, scope: Scope) => Outcome,
  otherwise?: Step,
): never {
  const { name, nodes } = parts;
  const stepOf = (entrants: readonly Entrant[]): Step => {
    return (input, scope) => run(entrants, input, scope);
  };
  const always = nodes.flatMap(({ name, fixed }) => (fixed ? [{ name, step: fixed }] : []));
  const fixed = always.length > 0 && always.length === nodes.length ? stepOf(always) : undefined;

  return combine(parts, {
    fixed,
    otherwise,
    plan(input, scope) {
      if (fixed) return fixed;
      const entrants: Entrant[] = [];
      const members: Explanation[] = [];
      for (const node of nodes) {
        const plan = node.fixed ?? node.plan(input, scope);
        if (typeof plan === "function") entrants.push({ name: node.name, step: plan });
        else if (!entrants.length) members.push(plan);
      }
      return entrants.length ? stepOf(entrants) : { name, applies: false, members };
    },
    explain(input) {
      const members = nodes.map((node) => node.explain(input));
      const thrower = members.find((member) => member.error);
      return explainBy(name, members, thrower ?? members.find((member) => member.applies));
    },
  });
}
