import { MultiError, type AbortError, type Failure } from "@muster/result";
import { compareText } from "../keys/key.js";
import { abortErrorOf } from "../waiting/aborted.js";
import type { HostError } from "./errors.js";

/** Sorts by plugin or module, so that timing cannot show. Each one's failures keep their order. */
export function sortFailures<E>(failures: readonly Failure<E>[]): Failure<E>[] {
  const owner = ({ path }: Failure<E>): string => String(path[0] ?? "");
  return [...failures].sort((a, b) => compareText(owner(a), owner(b)));
}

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
