import { expectFunction, safely } from "@muster/internal";
import { MAX_VALUES } from "./budget.js";
import { heldErrors } from "./held-errors.js";
import { causeOf, membersOf } from "./members.js";

/**
 * Finds the first match in an error and everything under it, depth first: the error, then its
 * cause, then its members, then the Errors in its `data` and fields. Each is visited once, however
 * deep. Of each error's data it searches the first 10,000 values. If the predicate throws, that
 * value does not match.
 *
 * @example
 * findError(error, TimeoutError.is)?.data.ms; // 500
 */
export function findError<Match>(
  error: unknown,
  guard: (error: unknown) => error is Match,
): Match | undefined;
export function findError(error: unknown, predicate: (error: unknown) => boolean): unknown;
export function findError(error: unknown, predicate: (error: unknown) => boolean): unknown {
  expectFunction("predicate", predicate);
  const seen = new Set<unknown>();
  // Shared by all errors, so that data which many of them hold is searched once.
  const seenInData = new Set<unknown>();
  const pending = [error];
  while (pending.length > 0) {
    const next = pending.pop();
    if (seen.has(next)) continue;
    seen.add(next);
    // Even `instanceof` throws on a revoked proxy, and a search must not replace the real error.
    if (safely(() => predicate(next))) return next;
    let valuesLeft = MAX_VALUES;
    const held = heldErrors(next, { seen: seenInData, takeValue: () => valuesLeft-- > 0 });
    for (const failure of held.reverse()) pending.push(failure.error);
    const members = membersOf(next);
    for (let index = members?.length ?? 0; index-- > 0;) {
      const member = members?.at(index).error;
      if (member !== undefined) pending.push(member);
    }
    const cause = causeOf(next);
    if (cause !== undefined) pending.push(cause);
  }
  return undefined;
}
