// Lets strategies of this release and of older ones be members of each other.
import type { Result } from "neverthrow";
import type { Scope } from "../scope/scope.js";
import { fromOlderScope, toOlderScope, type Translate } from "./older-scopes.js";

/** The first release reads this symbol. The second reads it too, but prefers its own. */
const NODE_1 = /* @__PURE__ */ Symbol.for("muster.strategy.node.1");
const NODE_2 = /* @__PURE__ */ Symbol.for("muster.strategy.node.2");

type AnyResult = Result<unknown, unknown>;
type Step = (input: unknown, scope: Scope) => AnyResult | Promise<AnyResult>;

/** What this file uses of a node. The members that take no scope are the same in every release. */
interface TakesScopes {
  readonly members: readonly unknown[];
  readonly fixed?: Step | undefined;
  readonly plan: (input: unknown, scope: Scope, isAsked: boolean) => unknown;
}

/** The node of a strategy that an older copy made, ready to take our scopes. */
export function olderNodeOf(strategy: object): TakesScopes | undefined {
  const node = (strategy as { [NODE_1]?: TakesScopes })[NODE_1];
  return node && translateNode(node, toOlderScope, node.members.length > 0);
}

/** Puts a node where older copies look for it, ready to take their scopes. */
export function offerToOlderCopies(strategy: object, node: TakesScopes): void {
  const property = { get: () => translateNode(node, fromOlderScope) };
  Object.defineProperties(strategy, { [NODE_1]: property, [NODE_2]: property });
}

/** @param dropsLate After an abort, an older `all` fails with a list of echoes and empty errors. */
function translateNode(node: TakesScopes, translate: Translate, dropsLate?: boolean): TakesScopes {
  const translateStep = (step: Step): Step => {
    return (input, scope) => {
      const outcome = step(input, translate(scope));
      if (!dropsLate || !("then" in outcome)) return outcome;
      return outcome.then((result) => (scope.aborted() ? result.mapErr(() => undefined) : result));
    };
  };
  return {
    ...node,
    fixed: node.fixed && translateStep(node.fixed),
    plan(input, scope, isAsked) {
      const plan = node.plan(input, translate(scope), isAsked);
      return typeof plan === "function" ? translateStep(plan as Step) : plan;
    },
  };
}
