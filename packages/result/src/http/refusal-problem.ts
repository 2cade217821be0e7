import { ValidationError } from "../errors/built-in.js";
import { MultiError } from "../errors/multi-error.js";
import { Budget } from "../inspect/budget.js";
import type { Failure } from "../inspect/failure.js";
import { read, readText } from "../inspect/read.js";
import { disclose } from "../problem/disclose.js";
import { fromPointer } from "../problem/pointer.js";
import type { Problem } from "../problem/problem.js";
import { problemOf, writeProblem } from "../problem/to-problem.js";
import type { Refusal } from "./refusal.js";

/** The body for a refusal. A schema's issues are listed as those of `validate` would be. */
export function refusalProblem(error: unknown, refusal: Refusal, instance?: string): Problem {
  const { status, code, isPublic, issues } = refusal;
  if (!isPublic) return problemOf(status, {}, instance);
  if (Array.isArray(issues)) {
    const part = readText(error, "validationContext");
    const invalid = new MultiError(Array.from(issues, (issue) => toFailure(issue, part)));
    return writeProblem({ ...disclose(invalid), status }, instance);
  }
  const budget = new Budget();
  const shown = code ? { code: budget.text(code) } : {};
  const detail = budget.text(readText(error, "message"));
  return problemOf(status, detail ? { ...shown, detail } : shown, instance);
}

function toFailure(issue: unknown, part: string): Failure {
  const path = fromPointer(readText(issue, "instancePath"));
  // Ajv reports these at the object that holds them, but a form needs the key itself.
  const params = read(issue, "params");
  const key = readText(params, "missingProperty") || readText(params, "additionalProperty");
  const text = readText(issue, "message") || "Invalid value";
  // Clients assume that a pointer refers to the body, so the message names any other part.
  const message = part === "body" ? text : `${text} (in the ${part})`;
  return { path: key ? [...path, key] : path, error: new ValidationError({ message }) };
}
