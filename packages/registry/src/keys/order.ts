import { sortBy } from "@muster/internal";
import { MultiError, type Failure, type Leaf } from "@muster/result";
import { err, ok, type Result } from "neverthrow";

/** Sorts by the whole content of each item, so that items with the same name have a fixed order. */
export function sortLines<T>(lines: readonly T[]): T[] {
  return sortBy(lines, (line) => JSON.stringify(line));
}

/** Sorts by the key, plugin or module that failed. Each one's failures keep their order. */
export function sortFailures<E>(failures: readonly Failure<E>[]): Failure<E>[] {
  return sortBy(failures, ({ path }) => String(path[0] ?? ""));
}

/** Ok if nothing failed, and otherwise the failures, sorted. */
export function toVerdict<E>(failures: readonly Failure<E>[]): Result<void, MultiError<Leaf<E>>> {
  return failures.length ? err(new MultiError(sortFailures(failures))) : ok(undefined);
}
