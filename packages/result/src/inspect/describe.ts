import { isError, readKeys, readLength, readText } from "./read.js";

/**
 * Describes any thrown value, by its message if it has one. For another object it lists only the
 * keys, since the values may be secrets.
 */
export function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || !value) return String(value) || '""';
  const message = readText(value, "message");
  if (message) return message;
  if (isError(value)) return readText(value, "name") || "Error";
  const length = readLength(value);
  if (length !== undefined) return `an array of ${length}`;
  const keys = readKeys(value);
  if (keys.length === 0) return "an object";
  return `an object with keys ${keys.slice(0, 10).join(", ")}${keys.length > 10 ? ", …" : ""}`;
}
