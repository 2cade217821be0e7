import { misuse } from "@muster/internal";

/** The name of an entry in a registry. `7` and `"7"` are one key. */
export type Key = string | number;

/** Whether a value from a user could be a key at all. */
export function isKey(value: unknown): value is Key {
  return typeof value === "string" || typeof value === "number";
}

/** The key as a string. Throws a TypeError if nothing can be registered under it. */
export function expectKey(what: string, value: unknown): string {
  if ((typeof value === "string" && value) || Number.isFinite(value)) return String(value);
  throw misuse(what, "a non-empty string or a finite number", value);
}
