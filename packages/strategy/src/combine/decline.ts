import { err } from "neverthrow";
import { reasonOf, type Explanation } from "../define/explanation.js";
import type { Node, Plan } from "../define/node.js";
import { NoStrategyError } from "../errors/no-strategy-error.js";

/** The plan of a combination none of whose members applies: it is skipped, or fails if run directly. */
export function decline(
  name: string,
  members: readonly Explanation[],
  isAsked: boolean,
  unknownTag?: string,
): Plan {
  if (isAsked) return { name, applies: false, members };
  const declined = members.map((member) => ({ name: member.name, reason: reasonOf(member) }));
  const data = { strategy: name, declined, ...(unknownTag && { unknownTag }) };
  return () => err(new NoStrategyError(data));
}

/**
 * Explains a combination by the member that decides for it: the first that applies or throws, or,
 * if a run asks them all, any that throws.
 */
export function explainAmong(
  name: string,
  nodes: readonly Pick<Node, "explain">[],
  input: unknown,
  asksAll?: boolean,
): Explanation {
  const members = nodes.map((node) => node.explain(input));
  const decider =
    members.find((member) => asksAll && member.error) ??
    members.find((member) => member.applies || member.error);
  if (decider?.applies) return { name, applies: true, members };
  const declined = { name, applies: false, members };
  // If a member's condition threw, the combination gets that member's reason and error.
  return { ...(decider ?? { reason: reasonOf(declined) }), ...declined };
}
