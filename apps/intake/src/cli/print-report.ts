import { formatError, MultiError } from "@muster/result";
import type { Outcome } from "../check/problems.js";
import { count } from "../values/show.js";

/** The report for people: the warnings, the errors, and last the verdict. */
export function formatOutcome({ rows, error, warnings }: Outcome, color: boolean): string {
  const tree = (heading: string, listed: MultiError): string =>
    formatError(listed, { color, maxShown: listed.failures.length }).replace(/.*/, heading);
  const paint = (code: number, text: string): string =>
    color ? `\x1b[${code}m${text}\x1b[0m` : text;

  return [
    ...(warnings.length > 0 ? [tree(paint(33, "Warnings"), new MultiError(warnings))] : []),
    ...(error ? [tree(paint(31, "Errors"), error)] : []),
    error
      ? paint(31, `invalid: ${count(error.count, "error")} in ${count(rows, "row")}`)
      : paint(32, `valid: ${count(rows, "row")}`),
  ].join("\n");
}
