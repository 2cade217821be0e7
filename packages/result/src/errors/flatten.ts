import { misuse } from "@muster/internal";
import { isMulti, KIND, MULTI, OMITTED_KIND } from "../inspect/brands.js";
import { nest } from "../inspect/failure.js";
import type { Failure } from "../inspect/failure.js";

/** A list of our own, of what a caller gave as failures. Refuses anything else, and none. */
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
 * The errors, if none is to be dissolved or weighed, as is usual. With look-ups of its own, which
 * the engine specialises as it cannot those in `hasBrand`: that is a fifth of a failing `collect`.
 */
export function ordinaryErrors(failures: Failure[]): unknown[] | undefined {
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

/** The failures of a `MultiError` that stands at `failure`, or else `failure` itself. */
export function dissolve(failure: Failure): Failure | Failure[] {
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
