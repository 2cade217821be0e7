// Lets strategies of this release and of older ones be members of each other.
import type { Result } from "neverthrow";
import type { Scope } from "../scope/scope.js";
import { fromOlderScope, toOlderScope, type Translate } from "./older-scopes.js";

/** Where every older release looks for a strategy's node, and where it puts its own. */
const OLDER_NODE = /* @__PURE__ */ Symbol.for("muster.strategy.node.1");

type Outcome = Result<unknown, unknown> | Promise<Result<unknown, unknown>>;
type Step = (input: unknown, scope: Scope) => Outcome;

/** What this file uses of a node. The members that take no scope are the same in every release. */
interface Planner {
  readonly members: readonly unknown[];
  readonly fixed?: unknown;
  readonly plan: (input: unknown, scope: Scope, isAsked: boolean) => Step | { applies: boolean };
}

/** The node of a strategy that an older copy made, ready to take our scopes. */
export function olderNodeOf(strategy: object): Planner | undefined {
  const node = (strategy as { [OLDER_NODE]?: Planner })[OLDER_NODE];
  return node && translateNode(node, toOlderScope, node.members.length > 0);
}

/** Puts a node where older copies look for it, ready to take their scopes. */
export function offerToOlderCopies(strategy: object, node: Planner): void {
  Object.defineProperty(strategy, OLDER_NODE, { get: () => translateNode(node, fromOlderScope) });
}

/** @param dropsLate After an abort, an older `all` fails with a list of echoes and empty errors. */
function translateNode(node: Planner, translate: Translate, dropsLate?: boolean): Planner {
  return {
    ...node,
    fixed: undefined,
    plan(input, scope, isAsked) {
      const plan = node.plan(input, translate(scope), isAsked);
      if (typeof plan !== "function") return plan;
      return (input: unknown, scope: Scope): Outcome => {
        const outcome = plan(input, translate(scope));
        if (!dropsLate || !("then" in outcome)) return outcome;
        return outcome.then((result) =>
          scope.aborted() ? result.mapErr(() => undefined) : result,
        );
      };
    },
  };
}
