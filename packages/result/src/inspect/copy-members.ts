import type { Budget } from "./budget.js";
import { nest, weightOf, type Failure } from "./failure.js";
import type { Members } from "./members.js";

/**
 * Copies as many members as the budget has room for at `depth`, with what `copyError` gives for
 * each error. Also returns how many errors are left out.
 */
export function copyMembers<E>(
  members: Members,
  budget: Budget,
  depth: number,
  copyError: (error: unknown) => E,
): [failures: Failure<E>[], leftOut: number] {
  const failures: Failure<E>[] = [];
  let leftOut = members.count;
  while (failures.length < members.length && budget.takeError(depth)) {
    const { path, error, source, at } = members.at(failures.length);
    const position = at && { ...at, file: budget.text(at.file) };
    failures.push(
      nest(budget.path(path), budget.text(source), { path: [], error: copyError(error) }, position),
    );
    leftOut -= weightOf(error);
  }
  return [failures, leftOut];
}
