import { OmittedError, type Failure } from "@muster/result";
import type { Outcome, Problem } from "./problems.js";

export interface Report {
  valid: boolean;
  /** Data rows: not the header, a title or a blank row. */
  rows: number;
  /** All errors, also those past the number that is listed. */
  errorCount: number;
  errors: Problem[];
  warnings: Problem[];
}

export function toReport({ rows, error, warnings }: Outcome): Report {
  return {
    valid: error === undefined,
    rows,
    errorCount: error?.count ?? 0,
    errors: toProblems(error?.failures ?? []),
    warnings: toProblems(warnings),
  };
}

function toProblems(failures: readonly Failure[]): Problem[] {
  const listed = failures.filter(({ error }) => !OmittedError.is(error));
  // `Problems` collects nothing else.
  return listed.map(({ error }) => (error as { data: Problem }).data);
}
