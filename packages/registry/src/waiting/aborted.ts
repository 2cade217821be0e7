import { AbortError, findError } from "@muster/result";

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
  const isAbort = (error: unknown): boolean =>
    error === signal?.reason || (error as Partial<Error>).name === "AbortError";
  const isFault = (error: unknown): boolean => findError(error, isAbort) === undefined;
  // An aggregate, at any depth, may contain real faults as well as the abort.
  const holdsFault = (error: unknown): boolean =>
    !!(error as Partial<AggregateError>).errors?.some(isFault);
  return !signal?.aborted || isFault(failure) || findError(failure, holdsFault)
    ? undefined
    : abortErrorOf(signal);
}
