import { OmittedError, type ValidationError } from "../errors/built-in.js";
import { MultiError } from "../errors/multi-error.js";
import { Budget } from "../inspect/budget.js";
import type { Failure } from "../inspect/failure.js";
import { read, readLength, readText } from "../inspect/read.js";
import { checkKinds } from "../wire/deserialize-error.js";
import type { ErrorKind } from "../wire/revive.js";
import { fromPointer } from "./pointer.js";
import type { ProblemError } from "./problem-error.js";
import { reviveItem, type Reading } from "./revive-item.js";

/** What a problem's items can become, given the classes `Kind`. */
export type ProblemLeaf<Kind extends ErrorKind = never> =
  InstanceType<Kind> | ValidationError | ProblemError | OmittedError;

/**
 * The errors in a parsed response body, as a `MultiError` with the pointers as paths.
 *
 * - An item becomes one of `kinds` if its `code` names that class, and the class takes no data or
 *   the item has `data`. The constructor does not run, and the data is not validated.
 * - An item with the code `ValidationError` becomes one. Any other item becomes a `ProblemError`
 *   with the status of the whole problem, or 500 if the body has none.
 * - A body that has no array of `errors`, or is not a problem, gives one error with an empty path.
 * - Digits in a pointer become numbers, a record's key `12` too. `007` stays a string.
 * - Errors that were counted but not listed, and those after the first 2,000, become a last
 *   `OmittedError`. The count comes from `omitted`, or from a `detail` such as `7 errors`.
 *
 * The body is not trusted: no body makes this throw, and `toProblem` hides the errors that it gives.
 *
 * @example
 * fromProblem({ status: 422, errors: [{ detail: "Too young", pointer: "#/rows/3/age" }] });
 * // failures: [{ path: ["rows", 3, "age"], error: ProblemError }]
 */
export function fromProblem<Kind extends ErrorKind = never>(
  body: unknown,
  kinds: readonly Kind[] = [],
): MultiError<ProblemLeaf<Kind>> {
  checkKinds(kinds);
  // RFC 9457 says to ignore a member of the wrong type, so the text "404" is not a status.
  const status = read(body, "status");
  const isStatus = isCount(status) && status >= 100 && status <= 599;
  return reviveProblem(body, isStatus ? status : 500, kinds);
}

/** `fromProblem`, for a caller that knows the status better than the body does. */
export function reviveProblem<Kind extends ErrorKind>(
  body: unknown,
  status: number,
  kinds: readonly Kind[],
): MultiError<ProblemLeaf<Kind>> {
  const reading = { status, type: readText(body, "type"), kinds, budget: new Budget() };
  const errors = read(body, "errors");
  const length = readLength(errors) ?? 0;
  const failures: Failure[] = [];
  while (failures.length < length && reading.budget.takeError()) {
    const item = read(errors, failures.length);
    failures.push(toFailure(typeof item === "string" ? { detail: item } : item, reading));
  }
  const count = countIn(body, length) - failures.length;
  if (count > 0) failures.push({ path: [], error: new OmittedError({ count }) });
  if (failures.length === 0) failures.push(toFailure(body, reading));
  // `reviveItem` makes only these types.
  return new MultiError(failures) as MultiError<ProblemLeaf<Kind>>;
}

function toFailure(item: unknown, reading: Reading): Failure {
  const { budget } = reading;
  const pointer = readText(item, "pointer");
  budget.spend(pointer);
  return { path: fromPointer(pointer), error: reviveItem(item, reading) };
}

/** How many errors the problem reports in all, or 0 if it has no list of errors. */
function countIn(body: unknown, listed: number): number {
  if (readLength(read(body, "errors")) === undefined) return 0;
  const omitted = read(body, "omitted");
  // Hidden errors are counted only in the detail that `toProblem` writes, such as "1,204 errors".
  const digits = /^([\d,]{1,21}) errors?$/.exec(readText(body, "detail"))?.[1];
  const counts = [listed + (isCount(omitted) ? omitted : 0), Number(digits?.replaceAll(",", ""))];
  return Math.max(listed, ...counts.filter(isCount));
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
}
