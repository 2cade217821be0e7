import { misuse } from "@muster/internal";
import { isMulti, KIND, MULTI, OMITTED_KIND } from "../inspect/brands.js";
import { nest, type Failure } from "../inspect/failure.js";

/** Copies the failures that a caller gave. A TypeError if one is malformed, or there are none. */
export function copyFailures(given: Iterable<Failure>): Failure[] {
  expectList("failures", given);
  const failures = Array.from(given, (failure) => {
    if (Array.isArray((failure as Failure | undefined)?.path)) return nest([], undefined, failure);
    throw misuse("each failure", "{ path, error }", failure);
  });
  if (failures.length === 0) throw new TypeError("Expected at least one failure, got none");
  return failures;
}

/**
 * The errors, unless one is a `MultiError` or an `OmittedError`, which is rare. It reads the brands
 * itself, since the engine cannot optimise the shared `hasBrand`: that saves a fifth of a failing `collect`.
 */
export function errorsIfFlat(failures: Failure[]): unknown[] | undefined {
  const errors = new Array<unknown>(failures.length);
  try {
    for (let index = 0; index < errors.length; index++) {
      const error = (failures[index] as Failure<Record<symbol, unknown>>).error;
      if (error[MULTI] !== undefined || error[KIND] === OMITTED_KIND) return undefined;
      errors[index] = error;
    }
  } catch {
    return undefined;
  }
  return errors;
}

/** If the failure's error is a `MultiError`, its failures with the paths joined. Otherwise `failure`. */
export function flatten(failure: Failure): Failure | Failure[] {
  const { path, error, source, at } = failure;
  if (!isMulti(error)) return failure;
  return (error as { failures: Failure[] }).failures.map((inner) => nest(path, source, inner, at));
}

/** Throws a TypeError unless `value` is iterable. */
export function expectList(what: string, value: unknown): void {
  if (typeof value !== "object" || !value || !(Symbol.iterator in value)) {
    throw misuse(what, "an array or another iterable", value);
  }
}
