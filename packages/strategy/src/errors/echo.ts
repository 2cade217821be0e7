import { UnexpectedError } from "@muster/result";

/**
 * Whether a failure only repeats an abort with this `reason`, and so tells nothing new. That is the
 * reason itself, an `AbortError` or `CanceledError` that keeps no failures, or an UnexpectedError
 * around one of those. Never throws.
 */
export function isEcho(failure: unknown, reason: unknown): boolean {
  if (failure === reason) return true;
  try {
    const error = UnexpectedError.is(failure) ? failure.cause : failure;
    const { name, errors } = Object(error) as Partial<AggregateError>;
    const isAbort = name === "AbortError" || name === "CanceledError";
    return error === reason || (isAbort && !errors?.length);
  } catch {
    return false;
  }
}
