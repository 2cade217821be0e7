import { ValidationError, type Failure, type Path } from "@muster/result";

/** How `compose`, and a plugin that has no schema, refuse a key. */
const OUR_KEY_MISTAKE = /^Unknown key "| takes no options, got "/;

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
  // The words of zod, arktype and valibot.
  const isAtKey = code === "invalid_key" || code === "undeclared" || path?.at(-1)?.origin === "key";
  if (isAtKey || OUR_KEY_MISTAKE.test(failure.error.message)) return [failure.path];
  return unknownKeysOf(failure).map((key) => [...failure.path, key]);
}
