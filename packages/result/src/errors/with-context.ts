import { misuse } from "@muster/internal";
import { ContextError } from "./built-in.js";

/**
 * For `mapErr`: says what was being done, and keeps the error as a typed `cause`.
 *
 * @example
 * readConfig().mapErr(withContext("Could not start")); // Result<Config, ContextError<BadConfig>>
 */
export function withContext(message: string): <E>(cause: E) => ContextError<E> {
  if (typeof message !== "string") throw misuse("message", "a string", message);
  return (cause) => new ContextError(message, { cause });
}
