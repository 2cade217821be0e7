import { UnexpectedError } from "@muster/result";

/** What `explain` gives. */
export interface Explanation {
  readonly name: string;
  readonly applies: boolean;
  /** If it does not apply: the wording of the condition that declined. */
  readonly reason?: string;
  /** Of a combination whose own condition holds: each member, in order. */
  readonly members?: readonly Explanation[];
  /** Present if a condition threw, which would fail the run. */
  readonly error?: UnexpectedError;
}

/** A combination that declined for its members would have taken what any one of them takes. */
export function reasonOf(declined: Explanation): string {
  const wordings = ({ reason, members = [] }: Explanation): string[] =>
    members.length ? members.flatMap(wordings) : [reason ?? "a member"];
  return [...new Set(wordings(declined))].join(" or ");
}

/** Explains a strategy whose condition, worded `wording`, threw `cause`. */
export function explainThrow(name: string, wording: string, cause: unknown): Explanation {
  const error = new UnexpectedError({ cause });
  return { name, applies: false, reason: `${wording} (threw)`, error };
}
