import { ValidationError, type Failure, type Path } from "@muster/result";

/** The schema library's own description of a failure, if the failure is a schema's. */
export function issueOf({ error }: Failure<Error>): ValidationError["issue"] {
  return ValidationError.is(error) ? error.issue : undefined;
}

/** The keys that zod does not know. It reports them together, at the object that has them. */
export function unknownKeysOf(failure: Failure<Error>): string[] {
  const issue = issueOf(failure);
  const keys = issue?.code === "unrecognized_keys" && issue.keys;
  return Array.isArray(keys) ? keys.map(String) : [];
}

/** The paths of the keys that are wrong themselves, whatever their values. */
export function refusedKeysOf(failure: Failure<Error>): Path[] {
  const { code, path } = (issueOf(failure) ?? {}) as {
    code?: string;
    path?: { origin?: string }[];
  };
  // The words of zod, arktype and valibot, and of a plugin that has no schema.
  const isAtKey = code === "invalid_key" || code === "undeclared" || path?.at(-1)?.origin === "key";
  if (isAtKey || failure.error.message.includes(' takes no options, got "')) return [failure.path];
  return unknownKeysOf(failure).map((key) => [...failure.path, key]);
}
