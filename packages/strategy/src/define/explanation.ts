import { UnexpectedError } from "@muster/result";

/** What `explain` gives. */
export interface Explanation {
  readonly name: string;
  readonly applies: boolean;
  /** If it does not apply: the description of the condition that declined. */
  readonly reason?: string;
  /** Of a combination whose own condition holds: each member, in order. */
  readonly members?: readonly Explanation[];
  /** Present if a condition threw, which would fail the run. */
  readonly error?: UnexpectedError;
}

/** Why a strategy declined. For a combination, that is the conditions of its members, joined by "or". */
export function reasonOf(declined: Explanation): string {
  const descriptions = ({ reason, members = [] }: Explanation): string[] =>
    members.length ? members.flatMap(descriptions) : [reason ?? "a member"];
  return [...new Set(descriptions(declined))].join(" or ");
}

/** Explains a strategy whose condition, described as `description`, threw `cause`. */
export function explainThrow(name: string, description: string, cause: unknown): Explanation {
  const error = new UnexpectedError({ cause });
  return { name, applies: false, reason: `${description} (threw)`, error };
}
