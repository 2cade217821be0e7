import { OmittedError } from "../errors/built-in.js";
import { isMulti, KIND } from "../inspect/brands.js";
import { nest, weightOf } from "../inspect/failure.js";
import type { Failure, Path } from "../inspect/failure.js";
import { errorsOf, membersOf } from "../inspect/members.js";
import type { Members } from "../inspect/members.js";
import { isError, read, readLength } from "../inspect/read.js";

/** By kind, so that an error from another release, or off the wire, is opened too. */
const WRAPPERS: unknown[] = ["muster:ContextError", "muster:ExhaustedError"];

const MAX_FAILURES = 100_000;
const MAX_LEVELS = 100;
/** Of errors opened and keys copied: an aggregate that holds one child twice doubles at each level. */
const MAX_STEPS = 5_000_000;

/**
 * What is at the bottom of any value, with paths and sources joined. It opens a `MultiError`, an
 * `AggregateError`, an array, a `ContextError`, an `ExhaustedError`, and an Error whose `errors` is a
 * record (mongoose) or a method (VError). Anything else is one failure with an empty path.
 * Past 100,000 failures, a last `OmittedError` counts the rest.
 *
 * @example
 * failuresOf(new ContextError("Could not save", { cause: invalid }));
 * // [{ path: ["name"], error: ValidationError }, { path: ["tags", 1], error: ValidationError }]
 */
export function failuresOf(error: unknown): Failure[] {
  const walk: Walk = { found: [], above: [], steps: 0, omitted: 0 };
  descend({ path: [], error }, walk);
  const { found, omitted: count } = walk;
  if (count > 0) found.push({ path: [], error: new OmittedError({ count }) });
  return found;
}

interface Walk {
  found: Failure[];
  /** The errors that hold the one being opened. */
  above: unknown[];
  steps: number;
  omitted: number;
}

function descend(failure: Failure, walk: Walk): void {
  const { found, above } = walk;
  const members = inside(failure.error);
  if (!members?.length || above.length >= MAX_LEVELS || above.includes(failure.error)) {
    found.push(failure);
    return;
  }
  above.push(failure.error);
  let left = members.count;
  for (let index = 0; index < members.length; index++) {
    if (found.length >= MAX_FAILURES || walk.steps >= MAX_STEPS) {
      walk.omitted += left;
      break;
    }
    const { path, error, source, at = failure.at } = members.at(index);
    const inner = nest(failure.path, failure.source, { path: copyPath(path), error, source }, at);
    walk.steps += 1 + inner.path.length;
    left -= weightOf(error);
    descend(inner, walk);
  }
  above.pop();
}

function inside(error: unknown): Members | undefined {
  if (!isError(error)) return errorsOf(error);
  const kind = read(error, KIND);
  const cause = WRAPPERS.includes(kind) ? read(error, "cause") : undefined;
  if (cause !== undefined) return errorsOf([cause]);
  return isMulti(error) || (!kind && isAggregate(error)) ? membersOf(error) : undefined;
}

/** Not every Error with `errors`: a timeout that keeps earlier failures is itself the failure. */
function isAggregate(error: Error): boolean {
  try {
    // A record, as in mongoose, or a method, as in VError.
    if ("errors" in error && !Array.isArray(error.errors)) return true;
    return error.name === "AggregateError" || error instanceof AggregateError;
  } catch {
    return false;
  }
}

function copyPath(path: unknown): Path {
  const keys: unknown[] = [];
  const length = Math.min(readLength(path) ?? 0, MAX_STEPS);
  for (let index = 0; index < length; index++) keys.push(read(path, index));
  // Only a `MultiError` has paths, and its type says what is in them.
  return keys as Path;
}
