import { safely } from "@muster/internal";
import { isMulti, KIND } from "./brands.js";
import { readPosition, weightOf, type Position } from "./failure.js";
import { isError, read, readKeys, readLength, readText } from "./read.js";

/** One member of an aggregate. Its parts are untrusted, since anything can be thrown. */
export interface Member {
  error: unknown;
  path: unknown;
  source: string;
  at?: Position | undefined;
}

/** The members of an aggregate, read one at a time so that the reader can stop early. */
export interface Members {
  length: number;
  /** How many errors they represent, including those that were omitted. */
  count: number;
  at(index: number): Member;
}

/** An error's cause, which VError gives through a method. */
export function causeOf(error: unknown): unknown {
  const cause = readOrCall(error, "cause");
  // VError's aggregate gives its first member as its cause too, which would report it twice.
  const isMember = cause !== read(error, "cause") && cause === membersOf(error)?.at(0).error;
  return isMember ? undefined : cause;
}

/** The members of a `MultiError`, of a SuppressedError, or of any Error that has `errors`. */
export function membersOf(error: unknown): Members | undefined {
  if (!isError(error)) return undefined;
  if (isMulti(error)) return failuresIn(error);
  const errors = readOrCall(error, "errors");
  if (typeof errors === "object") return errorsOf(errors) ?? errorsByKey(errors);
  if (read(error, "name") !== "SuppressedError") return undefined;
  return errorsOf([read(error, "suppressed"), read(error, "error")]);
}

/** Only a method of the error's class is called. An own function is a value: it may have been thrown. */
function readOrCall(error: unknown, key: string): unknown {
  const value = read(error, key);
  if (typeof value !== "function") return value;
  return safely((): unknown => (Object.hasOwn(error as object, key) ? value : value.call(error)));
}

/** The members in a record such as mongoose's, each under its key. A value needs a message. */
function errorsByKey(record: unknown): Members | undefined {
  const keys = readKeys(record).filter(
    (key) => isError(read(record, key)) || readText(read(record, key), "message"),
  );
  const errors = keys.map((key) => read(record, key));
  return keys.length > 0 ? errorsOf(errors, keys) : undefined;
}

/** The `MultiError` of earlier failures that a timeout or an abort keeps. */
export function failuresSoFar(error: unknown): unknown {
  const errors = read(error, KIND) ? read(error, "errors") : undefined;
  const only = readLength(errors) === 1 ? read(errors, 0) : undefined;
  return isMulti(only) ? only : undefined;
}

/** The members in a list of errors, or of their serialized forms. Only `keys` gives them paths. */
export function errorsOf(errors: unknown, keys: string[] = []): Members | undefined {
  const length = readLength(errors);
  if (length === undefined) return undefined;
  return {
    length,
    // A list that was cut when it was serialized ends with an OmittedError.
    count: length - 1 + weightOf(read(errors, length - 1)),
    at: (index) => ({ error: read(errors, index), path: keys.slice(index, index + 1), source: "" }),
  };
}

/** The `failures` of a `MultiError`, or of its serialized form. */
export function failuresIn(holder: unknown): Members | undefined {
  const count = read(holder, "count");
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
