import { isPlainObject } from "@muster/internal";
import {
  MultiError,
  UnexpectedError,
  ValidationError,
  validate,
  validateAsync,
  type Failure,
  type InputOf,
  type OutputOf,
  type StandardSchema,
} from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import { quote } from "../keys/quote.js";
import { describeKind } from "./describe-kind.js";

/** Every bad option, each at its path. */
export type OptionsError = MultiError<ValidationError | UnexpectedError>;

/** The options of an entry or a plugin that has no schema. */
export type NoOptions = Readonly<Record<string, never>>;

/** What a factory or a plugin receives: its schema's output. */
export type CheckedOptions<Schema> = Schema extends StandardSchema ? OutputOf<Schema> : NoOptions;

/** What a caller passes: the schema's input, or nothing if `{}` would do. */
export type GivenOptions<Schema> = Schema extends StandardSchema
  ? InputOf<Schema> | (NoOptions extends InputOf<Schema> ? undefined : never)
  : NoOptions | undefined;

/** An entry or a plugin. */
export interface Configurable {
  readonly key: string;
  readonly schema: StandardSchema | undefined;
}

export const NO_OPTIONS: NoOptions = /* @__PURE__ */ Object.freeze({});

/** Absent options are checked as `{}`. Without a schema, any option is refused. */
export function checkOptions(
  { key, schema }: Configurable,
  options: unknown = {},
): Result<unknown, OptionsError> {
  return schema ? validate(schema, options).mapErr(adviseCreateAsync) : refuseOptions(key, options);
}

/** Like {@link checkOptions}, and waits for a schema that answers with a promise. */
export async function checkOptionsAsync(
  { key, schema }: Configurable,
  options: unknown = {},
): Promise<Result<unknown, OptionsError>> {
  return schema ? validateAsync(schema, options) : refuseOptions(key, options);
}

/** For an async schema, the help of `validate` names `validateAsync`. A registry's user needs `createAsync`. */
function adviseCreateAsync(invalid: OptionsError): OptionsError {
  const { cause, help } = invalid.failures[0].error;
  if (!help?.includes("validateAsync")) return invalid;
  const error = new UnexpectedError({ cause, help: help.replace("validateAsync", "createAsync") });
  return new MultiError([{ path: [], error }]);
}

function refuseOptions(key: string, options: unknown): Result<NoOptions, OptionsError> {
  const failures: Failure<ValidationError | UnexpectedError>[] = [];
  const refuse = (path: string[], got: string): void => {
    const message = `${quote(key)} takes no options, got ${got}`;
    failures.push({ path, error: new ValidationError({ message }) });
  };
  try {
    if (!isPlainObject(options)) refuse([], describeKind(options));
    else {
      for (const name of Object.keys(options)) {
        if (options[name] !== undefined) refuse([name], quote(name));
      }
    }
  } catch (cause) {
    failures.push({ path: [], error: new UnexpectedError({ cause }) });
  }
  return failures.length ? err(new MultiError(failures)) : ok(NO_OPTIONS);
}
