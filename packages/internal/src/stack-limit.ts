import { safely } from "./safely.js";

/**
 * Sets `Error.stackTraceLimit` and returns the old value, which the caller passes back in a
 * `finally`. Does nothing where the engine has no such limit or it is read-only.
 */
export function swapStackLimit(limit: number): number {
  const previous: unknown = Error.stackTraceLimit;
  if (typeof previous !== "number") return limit;
  // With frozen intrinsics, errors keep their stacks, which costs time and nothing else.
  safely(() => (Error.stackTraceLimit = limit));
  return previous;
}
