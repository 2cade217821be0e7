import { MultiError } from "@muster/result";
import type { Result } from "neverthrow";

/** The error of a Result that must have failed. */
export function errorOf<E>(result: Result<unknown, E>): E {
  if (result.isOk()) throw new Error("Expected an Err, got an Ok");
  return result.error;
}

/** Each failure as `"path.to.it ErrorName"`. */
export function placesOf(result: Result<unknown, unknown>): string[] {
  const error = errorOf(result);
  if (!MultiError.is(error)) throw new Error("Expected a MultiError", { cause: error });
  return error.failures.map(({ path, error }) =>
    `${path.join(".")} ${(error as Error).name}`.trim(),
  );
}
