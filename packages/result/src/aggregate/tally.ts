import { ignoreRejection, isResult, isThenable, misuse, setOwn } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { UnexpectedError } from "../errors/built-in.js";
import type { Failure } from "../inspect/failure.js";
import { multiErrorOf } from "../errors/multi-error.js";
import type { Partition } from "./shapes.js";

/** The values and failures of one aggregation, which are added in input order. */
export interface Tally {
  /** An array when the keys are indexes; a record when they are strings. */
  values: object;
  failures: Failure[];
}

/** Adds the outcome of the member at `key`, and returns whether it is an Ok. */
export function addOutcome(
  { values, failures }: Tally,
  key: string | number,
  outcome: unknown,
): boolean {
  try {
    if (!isResult(outcome)) failures.push({ path: [key], error: notAResult(outcome) });
    else if (!outcome.isOk()) failures.push({ path: [key], error: outcome.error });
    else {
      if (typeof key === "number") (values as unknown[]).push(outcome.value);
      else setOwn(values, key, outcome.value);
      return true;
    }
  } catch (cause) {
    failures.push({ path: [key], error: new UnexpectedError({ cause }) });
  }
  return false;
}

/** The successes and the errors. */
export function toPartition({ values, failures }: Tally): Partition<unknown, unknown> {
  return { values, error: multiErrorOf(failures) };
}

/** All values, or all errors. */
export function toResult({ values, failures }: Tally): Result<unknown, unknown> {
  const error = multiErrorOf(failures);
  return error ? err(error) : ok(values);
}

function notAResult(outcome: unknown): UnexpectedError {
  ignoreRejection(outcome);
  return new UnexpectedError({
    cause: misuse("the outcome", "a Result", outcome),
    help: isThenable(outcome)
      ? "It is a promise: use collectAsync or partitionAsync."
      : "Return ok(value) or err(error).",
  });
}
