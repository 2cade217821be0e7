import { MultiError, type AbortError, type Failure } from "@muster/result";
import { sortFailures } from "../keys/order.js";
import { abortErrorOf } from "../waiting/aborted.js";
import type { HostError } from "./errors.js";

/** The report of a failed check or start: sorted, and ending with an `AbortError` if `signal` fired. */
export function toReport<E extends HostError>(
  failures: readonly Failure<E>[],
  signal: AbortSignal | undefined,
): MultiError<E | AbortError> {
  const aborted = abortErrorOf(signal);
  const all: Failure<E | AbortError>[] = sortFailures(failures);
  if (aborted) all.push({ path: [], error: aborted });
  // No HostError is a MultiError, so each is its own leaf.
  return new MultiError(all) as MultiError<E | AbortError>;
}
