import { expectSchema, ignoreRejection, isThenable } from "@muster/internal";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import type { Failure } from "../inspect/failure.js";
import { MultiError } from "../errors/multi-error.js";
import { UnexpectedError, ValidationError } from "../errors/built-in.js";
import { runSchema, runSchemaAsync } from "./run-schema.js";
import { issuePath } from "./issue-path.js";
import type { Issue, StandardSchema, SchemaResult } from "./standard-schema.js";
import { unionHelp } from "./union-help.js";

type Invalid = MultiError<ValidationError | UnexpectedError>;

/**
 * Checks `input` with any Standard Schema, and gives its output or every issue at its path.
 *
 * - Each issue is a `ValidationError`. Its `issue` is the schema's own object, with its code and
 * limits, from which you can word your own message.
 * - A zod or valibot union that no branch fits is one failure. Its `help` lists the issues of the
 * closest branch.
 * - A check that throws gives an `UnexpectedError`. So does an async check: use `validateAsync`.
 *
 * zod drops some promises before they can be handled, and Node ends the process if one rejects.
 * Catch inside an async check under `validate` with zod 3, when a schema has several async checks
 * in a row, or when a sync check can throw after an async one has started.
 *
 * @example
 * validate(z.object({ age: z.number() }), { age: "7" }); // failures: [{ path: ["age"], error }]
 */
export function validate<Output>(
  schema: StandardSchema<unknown, Output>,
  input: unknown,
): Result<Output, MultiError<ValidationError | UnexpectedError>> {
  expectSchema("schema", schema);
  try {
    const answer = runSchema(schema, input);
    if (!isThenable(answer)) return toResult(answer, schema, input);
    ignoreRejection(answer);
    return unexpected(
      new TypeError("The schema answered with a promise"),
      "Use validateAsync: one of the schema's checks is async.",
    );
  } catch (cause) {
    return unexpected(cause);
  }
}

/**
 * Like {@link validate}, for a schema that may have async checks. It never rejects.
 *
 * @example
 * await validateAsync(z.string().refine(isFree, "Is taken"), "ann"); // Ok("ann"), or every issue
 */
export function validateAsync<Output>(
  schema: StandardSchema<unknown, Output>,
  input: unknown,
): ResultAsync<Output, MultiError<ValidationError | UnexpectedError>> {
  expectSchema("schema", schema);
  return new ResultAsync(
    runSchemaAsync(schema, input)
      .then((answer) => toResult(answer, schema, input))
      .catch(unexpected),
  );
}

function toResult<Output>(
  answer: SchemaResult<Output>,
  schema: unknown,
  input: unknown,
): Result<Output, Invalid> {
  if (!answer.issues) return ok(answer.value);
  // Spread first: arktype's lists are subclasses, whose `map` calls their constructors.
  const issues = answer.issues.length > 0 ? [...answer.issues] : [{ message: "Invalid value" }];
  return err(
    new MultiError(issues.map((issue) => toFailure(issue, unionHelp(issue, schema, input)))),
  );
}

function toFailure(issue: Issue, help: string | undefined): Failure<ValidationError> {
  const error = new ValidationError({ message: issue.message }, { help });
  // An issue may hold the input. Behind a getter, it is hidden from code that prints or compares errors.
  Object.defineProperty(error, "issue", { get: () => issue, configurable: true });
  return { path: issuePath(issue), error };
}

function unexpected(cause: unknown, help?: string): Result<never, Invalid> {
  return err(new MultiError([{ path: [], error: new UnexpectedError({ cause, help }) }]));
}
