import { ignoreRejection, isThenable, misuse } from "@muster/internal";
import { err, ok, ResultAsync } from "neverthrow";
import type { Result } from "neverthrow";
import type { Failure } from "../inspect/failure.js";
import { MultiError } from "../errors/multi-error.js";
import { UnexpectedError, ValidationError } from "../errors/built-in.js";
import { read } from "../inspect/read.js";
import { ask, askAsync } from "./ask.js";
import { issuePath } from "./issue-path.js";
import type { Issue, StandardSchema, Verdict } from "./standard-schema.js";
import { unionHelp } from "./union-help.js";

type Invalid = MultiError<ValidationError | UnexpectedError>;

/**
 * Checks `input` with any Standard Schema: its output, or every issue at its path.
 *
 * @example
 * validate(z.object({ age: z.number() }), { age: "7" }); // failures: [{ path: ["age"], error }]
 */
export function validate<Output>(
  schema: StandardSchema<unknown, Output>,
  input: unknown,
): Result<Output, MultiError<ValidationError | UnexpectedError>> {
  expectSchema(schema);
  try {
    const verdict = ask(schema, input);
    if (!isThenable(verdict)) return toResult(verdict, schema, input);
    ignoreRejection(verdict);
    return unexpected(
      new TypeError("The schema answered with a promise"),
      "Use validateAsync: one of the schema's checks is async.",
    );
  } catch (cause) {
    return unexpected(cause);
  }
}

/** Like `validate`, for a schema that may have async checks. */
export function validateAsync<Output>(
  schema: StandardSchema<unknown, Output>,
  input: unknown,
): ResultAsync<Output, MultiError<ValidationError | UnexpectedError>> {
  expectSchema(schema);
  return new ResultAsync(
    askAsync(schema, input)
      .then((verdict) => toResult(verdict, schema, input))
      .catch(unexpected),
  );
}

function expectSchema(schema: unknown): void {
  if (typeof read(read(schema, "~standard"), "validate") !== "function") {
    throw misuse("schema", "a Standard Schema (zod, valibot, arktype…)", schema);
  }
}

function toResult<Output>(
  verdict: Verdict<Output>,
  schema: unknown,
  input: unknown,
): Result<Output, Invalid> {
  if (!verdict.issues) return ok(verdict.value);
  // Spread first: arktype's lists are subclasses, whose `map` calls their constructors.
  const issues = verdict.issues.length > 0 ? [...verdict.issues] : [{ message: "Invalid value" }];
  return err(
    new MultiError(issues.map((issue) => toFailure(issue, unionHelp(issue, schema, input)))),
  );
}

function toFailure(issue: Issue, help: string | undefined): Failure<ValidationError> {
  const error = new ValidationError({ message: issue.message }, { help });
  issuesOf.set(error, issue);
  return { path: issuePath(issue), error: Object.defineProperty(error, "issue", ISSUE) };
}

/** An issue may hold the input. Kept here, it is in nothing that prints or compares properties. */
const issuesOf = /* @__PURE__ */ new WeakMap<object, Issue>();
const ISSUE = {
  configurable: true,
  get(this: object): Issue | undefined {
    return issuesOf.get(this);
  },
};

function unexpected(cause: unknown, help?: string): Result<never, Invalid> {
  return err(new MultiError([{ path: [], error: new UnexpectedError({ cause, help }) }]));
}
