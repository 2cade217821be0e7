import type { Node } from "../define/node.js";
import type { Step } from "../run/step.js";

/** A node with the name and the conditions of `inner`, whose work is `around` that one's. */
export function decorate(inner: Node, isAsync: boolean, around: (step: Step) => Step): Node {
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
