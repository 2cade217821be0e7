import { collect, MultiError } from "@muster/result";
import type { Result } from "neverthrow";

/** `collect`, without the keys in the paths: each of these errors names its own file or flag. */
export function together<T extends object>(results: {
  [K in keyof T]: Result<T[K], unknown>;
}): Result<T, MultiError> {
  const collected = collect(results as Record<string, Result<unknown, unknown>>);
  return collected
    .map((values) => values as T) // `collect` keeps the keys.
    .mapErr(
      ({ failures }) =>
        new MultiError(failures.map(({ path, error }) => ({ path: path.slice(1), error }))),
    );
}
