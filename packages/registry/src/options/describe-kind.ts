import { describeType, isPlainObject } from "@muster/internal";

/** Names the type of a value from config. Not even a number is shown: it may be a PIN. */
export function describeKind(value: unknown): string {
  if (typeof value === "number") return "a number";
  const kind = describeType(value);
  if (kind !== "an object" || isPlainObject(value)) return kind;
  // Otherwise a Map or a promise would be refused with "expected an object, got an object".
  const name = (value as { constructor?: { name?: string } }).constructor?.name;
  return name ? `an instance of ${name}` : kind;
}
