import { safely } from "@muster/internal";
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
  // If a getter throws, or the causes form a loop, the failure is reported as it is.
  const isAbort = signal?.aborted && safely(() => isOnlyAbort(failure, signal.reason));
  return isAbort ? abortErrorOf(signal) : undefined;
}

/**
 * Whether the chain of causes has the abort, and each member of an aggregate in that chain is only an
 * abort too. `findError` would also search `data`, where an AbortError is not the reason for the failure.
 */
function isOnlyAbort(error: unknown, reason: unknown, hasAbort = false): boolean {
  const { name, cause, errors } = Object(error) as Partial<AggregateError>;
  const members = Array.isArray(errors) ? errors : [];
  if (!members.every((member) => isOnlyAbort(member, reason))) return false;
  hasAbort ||= error === reason || name === "AbortError" || members.length > 0;
  return cause === undefined ? hasAbort : isOnlyAbort(cause, reason, hasAbort);
}
