import { isMulti, KIND } from "./brands.js";
import { readPosition, weightOf } from "./failure.js";
import type { Position } from "./failure.js";
import { isError, read, readLength, readText } from "./read.js";

/** One member of an aggregate. Nothing about it can be trusted, since anything can be thrown. */
export interface Member {
  error: unknown;
  path: unknown;
  source: string;
  at?: Position | undefined;
}

/** The members of an aggregate, read one at a time so that a walk can stop early. */
export interface Members {
  length: number;
  /** How many errors they stand for. */
  count: number;
  at(index: number): Member;
}

/** The members of a `MultiError`, of any Error with a list of `errors`, or of a SuppressedError. */
export function membersOf(error: unknown): Members | undefined {
  if (!isError(error)) return undefined;
  if (isMulti(error)) return failuresIn(error, read(error, "count"));
  const isSuppressed =
    read(error, "name") === "SuppressedError" && read(error, "errors") === undefined;
  return errorsOf(
    isSuppressed ? [read(error, "suppressed"), read(error, "error")] : read(error, "errors"),
  );
}

/** The `MultiError` that a timeout or an abort keeps of what had failed before it. */
export function failuresSoFar(error: unknown): unknown {
  const errors = read(error, KIND) ? read(error, "errors") : undefined;
  const only = readLength(errors) === 1 ? read(errors, 0) : undefined;
  return isMulti(only) ? only : undefined;
}

/** The members in a list of bare errors, or of their serialized forms. */
export function errorsOf(errors: unknown): Members | undefined {
  const length = readLength(errors);
  if (length === undefined) return undefined;
  return {
    length,
    // One that was cut for the wire ends with an OmittedError.
    count: length - 1 + weightOf(read(errors, length - 1)),
    at: (index) => ({ error: read(errors, index), path: [], source: "" }),
  };
}

/** The `failures` of a `MultiError`, or of its serialized form. */
export function failuresIn(holder: unknown, count: unknown): Members | undefined {
  const failures = read(holder, "failures");
  const length = readLength(failures);
  if (length === undefined) return undefined;
  return {
    length,
    count: Number.isSafeInteger(count) ? Math.max(count as number, length) : length,
    at(index) {
      const failure = read(failures, index);
      return {
        error: read(failure, "error"),
        path: read(failure, "path"),
        source: readText(failure, "source"),
        at: readPosition(failure),
      };
    },
  };
}
