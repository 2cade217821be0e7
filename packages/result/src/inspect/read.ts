// Anything can be thrown, even a revoked proxy, on which every operation throws. These never do.
import { safely } from "@muster/internal";

/** `value[key]`, or `undefined` when there is none or reading it throws. */
export function read(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | null | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/** `value[key]` if that is a string, or else "". */
export function readText(value: unknown, key: PropertyKey): string {
  const text = read(value, key);
  return typeof text === "string" ? text : "";
}

/** The own enumerable keys of `value`, or none when asking throws. */
export function readKeys(value: unknown): string[] {
  return safely(() => Object.keys(value as object)) ?? [];
}

/** The length of an array; `undefined` for anything else. */
export function readLength(value: unknown): number | undefined {
  const length: unknown = safely(() => Array.isArray(value) && value.length);
  return typeof length === "number" ? length : undefined;
}

/** True of Errors from any realm. */
export function isError(value: unknown): value is Error {
  return !!safely(
    () => value instanceof Error || Object.prototype.toString.call(value) === "[object Error]",
  );
}
