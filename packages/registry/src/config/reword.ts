import { ValidationError, type Failure } from "@muster/result";
import { toMistake } from "./warnings.js";
import type { Wording } from "./write.js";

/** The failure with another message or help, if its error is a `ValidationError`. */
export function reword(failure: Failure<Error>, changes: Partial<Wording>): Failure<Error> {
  const { error } = failure;
  if (!ValidationError.is(error)) return failure;
  const reworded = toMistake({ message: error.message, help: error.help, ...changes });
  // A getter, as on the original: an issue may hold the input, and must not be printed.
  const issue = { configurable: true, get: () => error.issue };
  if ("issue" in error) Object.defineProperty(reworded, "issue", issue);
  return { ...failure, error: reworded };
}

export function joinHelp(...texts: (string | undefined)[]): string | undefined {
  return texts.filter(Boolean).join(" ") || undefined;
}

export function helpOf({ error }: Failure<Error>): string | undefined {
  return ValidationError.is(error) ? error.help : undefined;
}

/** The failure with this help before its own, if its error is a `ValidationError`. */
export function withHelp(failure: Failure<Error>, help: string | undefined): Failure<Error> {
  return help ? reword(failure, { help: joinHelp(help, helpOf(failure)) }) : failure;
}
