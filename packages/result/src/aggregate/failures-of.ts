import { safely } from "@muster/internal";
import { OmittedError } from "../errors/built-in.js";
import { isMulti, KIND } from "../inspect/brands.js";
import { nest, weightOf, type Failure, type Path } from "../inspect/failure.js";
import { errorsOf, membersOf, type Members } from "../inspect/members.js";
import { isError, read, readLength } from "../inspect/read.js";

/** Listed by kind, so that an error from another release, or a deserialized one, is opened too. */
const WRAPPERS: unknown[] = ["muster:ContextError", "muster:ExhaustedError"];

const MAX_FAILURES = 100_000;
const MAX_LEVELS = 100;
/** Counts errors opened and keys copied. An aggregate that holds one child twice doubles at each level. */
const MAX_WORK = 5_000_000;

/**
 * Lists the innermost errors of any value, with paths and sources joined. It opens a `MultiError`, an
 * `AggregateError`, an array, a `ContextError`, an `ExhaustedError`, and an Error whose `errors` is a
 * record (mongoose) or a method (VError). Anything else is one failure with an empty path.
 * So is an aggregate that is empty, inside itself or 100 levels down. A member of an array or of an
 * `AggregateError` adds nothing to the path. After 100,000 failures, a last `OmittedError` counts the rest.
 *
 * @example
 * failuresOf(new ContextError("Could not save", { cause: invalid }));
 * // [{ path: ["name"], error: ValidationError }, { path: ["tags", 1], error: ValidationError }]
 */
export function failuresOf(error: unknown): Failure[] {
  const found: Failure[] = [];
  const ancestors: unknown[] = [];
  let work = 0;
  let omitted = 0;

  function descend(failure: Failure): void {
    const members = inside(failure.error);
    if (!members?.length || ancestors.length >= MAX_LEVELS || ancestors.includes(failure.error)) {
      found.push(failure);
      return;
    }
    ancestors.push(failure.error);
    let left = members.count;
    for (let index = 0; index < members.length; index++) {
      if (found.length >= MAX_FAILURES || work >= MAX_WORK) {
        omitted += left;
        break;
      }
      const { path, error, source, at = failure.at } = members.at(index);
      const inner = nest(failure.path, failure.source, { path: copyPath(path), error, source }, at);
      work += 1 + inner.path.length;
      left -= weightOf(error);
      descend(inner);
    }
    ancestors.pop();
  }

  descend({ path: [], error });
  if (omitted > 0) found.push({ path: [], error: new OmittedError({ count: omitted }) });
  return found;
}

function inside(error: unknown): Members | undefined {
  if (!isError(error)) return errorsOf(error);
  const kind = read(error, KIND);
  const cause = WRAPPERS.includes(kind) ? read(error, "cause") : undefined;
  if (cause !== undefined) return errorsOf([cause]);
  return isMulti(error) || (!kind && safely(() => isAggregate(error)))
    ? membersOf(error)
    : undefined;
}

/** Not every Error with `errors`: a timeout that keeps earlier failures is itself the failure. */
function isAggregate(error: Error): boolean {
  // A record, as in mongoose, or a method, as in VError.
  if ("errors" in error && !Array.isArray(error.errors)) return true;
  return error.name === "AggregateError" || error instanceof AggregateError;
}

function copyPath(path: unknown): Path {
  const length = Math.min(readLength(path) ?? 0, MAX_WORK);
  // Only a `MultiError` has paths, and its type says what is in them.
  return Array.from({ length }, (_, index) => read(path, index)) as Path;
}
