import { ValidationError, type Failure } from "@muster/result";

/** A copy of the error with another message or help. It keeps the schema's `issue`. */
export function reword(
  error: ValidationError,
  message: string,
  help = error.help,
): ValidationError {
  const reworded = new ValidationError({ message }, { help });
  // A getter, as on the original: an issue may hold the input, and must not be printed.
  return "issue" in error
    ? Object.defineProperty(reworded, "issue", { configurable: true, get: () => error.issue })
    : reworded;
}

export function joinHelp(...texts: (string | undefined)[]): string | undefined {
  return texts.filter(Boolean).join(" ") || undefined;
}

/** The failure with this help before its own, if its error is a `ValidationError`. */
export function withHelp(failure: Failure<Error>, help: string | undefined): Failure<Error> {
  const { error } = failure;
  if (!help || !ValidationError.is(error)) return failure;
  return { ...failure, error: reword(error, error.message, joinHelp(help, error.help)) };
}
