import { keepFailures } from "@muster/internal";
import { MultiError, type Failure } from "@muster/result";

/** Attaches the failures so far to an error of ours that ends a run early. */
export function attachFailures<E extends Error>(error: E, failures: readonly Failure[]): E {
  return failures.length ? keepFailures(error, new MultiError(failures)) : error;
}
