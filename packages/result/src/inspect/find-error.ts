import { expectFunction } from "@muster/internal";
import { membersOf } from "./members.js";
import { read } from "./read.js";

/**
 * The first match among an error, its causes and its aggregates' members, depth first: an error,
 * then its cause, then its members. Each is visited once, however deep. A value on which the
 * predicate throws is no match.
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
  const pending = [error];
  while (pending.length > 0) {
    const next = pending.pop();
    if (seen.has(next)) continue;
    seen.add(next);
    if (matches(predicate, next)) return next;
    const members = membersOf(next);
    for (let index = members?.length ?? 0; index-- > 0;) {
      const member = members?.at(index).error;
      if (member !== undefined) pending.push(member);
    }
    const cause = read(next, "cause");
    if (cause !== undefined) pending.push(cause);
  }
  return undefined;
}

function matches(predicate: (error: unknown) => boolean, error: unknown): boolean {
  try {
    return predicate(error);
  } catch {
    // Even `instanceof` throws on a revoked proxy, and a search must not replace the real error.
    return false;
  }
}
