import { expectFunction, misuse } from "@muster/internal";
import { offerToOlderCopies, olderNodeOf } from "../compat/older-nodes.js";
import { readAnswer, descriptionOf, type Predicate } from "../conditions/condition.js";
import { planAndRun } from "../run/enter.js";
import { createRun } from "../run/run.js";
import type { Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { explainThrow, type Explanation } from "./explanation.js";

/** A member's answer to a combination: the work to do for this input, or why there is none. */
export type Plan = Step | Explanation;

/**
 * The working part of a strategy. A run first walks the nodes, asking each condition once,
 * and then runs the step that the walk gave.
 */
export interface Node {
  readonly name: string;
  readonly isAsync: boolean;
  /** Its work, if that is the same for every input and it always applies: no walk is needed. */
  readonly fixed?: Step | undefined;
  /**
   * @param isAsked Whether a combination asks, in which case its own condition counts and it may
   * decline. For a direct run it always gives a step.
   */
  readonly plan: (input: unknown, scope: Scope, isAsked: boolean) => Plan;
  readonly explain: (input: unknown) => Explanation;
  /** The queues of its outermost limits. An error from one of them comes out of it unchanged. */
  readonly queues?: readonly object[] | undefined;
  /** What it is made of, at present. */
  readonly members: readonly Node[];
}

/** Versioned, because one copy of the package walks the nodes of another. */
const NODE = /* @__PURE__ */ Symbol.for("muster.strategy.node.3");

/** The node of a user's argument. If that is no strategy, the TypeError calls it `what`. */
export function nodeOf(what: string, strategy: unknown): Node {
  const given = Object(strategy) as { [NODE]?: Node };
  const node = given[NODE] ?? (olderNodeOf(given) as Node | undefined);
  if (!node) throw misuse(what, "a strategy", strategy);
  return node;
}

/**
 * Makes the public strategy for a node. Nodes carry no types, so this is the one cast: each function that
 * builds a node states in its signature what that node takes and gives.
 */
export function publish(node: Node, extras: object = {}): never {
  const { name, isAsync, plan, explain } = node;
  const run = createRun(planAndRun(name, isAsync, plan), isAsync);
  const strategy = Object.assign(extras, { name, isAsync, run, explain });
  // Not enumerable: a spread copy with another `run` would be combined as the original.
  Object.defineProperty(strategy, NODE, { value: node });
  offerToOlderCopies(strategy, node);
  return strategy as never;
}

/** Makes a strategy that has no members, and does the same work for every input. */
export function publishStep(
  name: string,
  fixed: Step,
  isAsync: boolean,
  when?: Predicate<never>,
): never {
  const explain = (): Explanation => ({ name, applies: true });
  return publish(guard({ name, isAsync, fixed, plan: () => fixed, explain, members: [] }, when));
}

/** Puts a node behind its own condition, if it has one. */
export function guard(node: Node, when: Predicate<never> | undefined): Node {
  if (when === undefined) return node;
  expectFunction("when", when);
  const { name, fixed } = node;
  const reason = descriptionOf(when);
  const declined = { name, applies: false, reason };
  const holds = (input: unknown): boolean => readAnswer(reason, when(input as never));
  return {
    ...node,
    fixed: undefined,
    plan(input, scope, isAsked) {
      if (!isAsked || holds(input)) return fixed ?? node.plan(input, scope, isAsked);
      scope.onEvent?.({ type: "skip", strategy: name });
      return declined;
    },
    explain(input) {
      try {
        return holds(input) ? node.explain(input) : { ...declined };
      } catch (cause) {
        return explainThrow(name, reason, cause);
      }
    },
  };
}
