import { AbortError } from "@muster/result";

/** An `AbortError` if `signal` has fired. */
export function abortErrorOf(signal: AbortSignal | undefined): AbortError | undefined {
  return signal?.aborted ? new AbortError({ cause: signal.reason }) : undefined;
}

/**
 * An `AbortError` if a callback failed only because `signal` fired. Any other failure after an
 * abort is a separate fault, which has to be reported.
 */
export function abortBehind(
  failure: unknown,
  signal: AbortSignal | undefined,
): AbortError | undefined {
  if (!signal?.aborted) return undefined;
  const isAbort = (error: Held): boolean => error === signal.reason || error?.name === "AbortError";
  const hasAbort = (error: unknown): boolean => withInnerErrors(error).some(isAbort);
  try {
    // An aggregate, at any depth, may contain real faults as well as the abort.
    const members = withInnerErrors(failure).flatMap(membersOf);
    return [failure, ...members].every(hasAbort) ? abortErrorOf(signal) : undefined;
  } catch {
    // A getter threw, so the failure is reported as it is.
    return undefined;
  }
}

/** Anything that was thrown, with the properties that are read from it. */
type Held = Partial<AggregateError> | null | undefined;

/**
 * An error with its causes and members, at any depth. `findError` would also search `data`, where an
 * AbortError is not the reason for the failure.
 */
function withInnerErrors(error: unknown): Held[] {
  // A set is read while it grows, and ends a cause that leads back to itself.
  const found = new Set([error as Held]);
  for (const one of found)
    for (const inner of [one?.cause, ...membersOf(one)]) found.add(inner as Held);
  return [...found];
}

function membersOf(error: Held): unknown[] {
  return Array.isArray(error?.errors) ? error.errors : [];
}
