import type { Node } from "../define/node.js";
import type { Outcome, Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";

/** What a decorator does in one run. `step` is the work inside it. */
export type Decorator = (step: Step, input: unknown, scope: Scope) => Outcome;

/** A node with the name and the conditions of `inner`, whose work goes through `decorator`. */
export function decorate(inner: Node, isAsync: boolean, decorator: Decorator): Node {
  const around = (step: Step): Step => {
    return (input, scope) => decorator(step, input, scope);
  };
  const fixed = inner.fixed && around(inner.fixed);
  return {
    name: inner.name,
    isAsync,
    fixed,
    plan(input, scope, isAsked) {
      if (fixed) return fixed;
      const plan = inner.plan(input, scope, isAsked);
      return typeof plan === "function" ? around(plan) : plan;
    },
    explain: inner.explain,
    members: [inner],
  };
}
