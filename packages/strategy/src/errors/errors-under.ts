import { isPlainObject } from "@muster/internal";

/** A `cause` getter could make a new error each time. */
const MOST_SEARCHED = 1e6;

/**
 * An error and the objects that it holds: in its cause, its members, its data, and its fields that
 * are Errors. Never throws. `findError` would add half a kilobyte to every bundle with a `retry`.
 */
export function errorsUnder(error: unknown): unknown[] {
  const found = new Set([Object(error) as object]);
  for (const each of found) {
    try {
      const { cause, errors, data } = each as Record<string, unknown>;
      // A socket or a buffer is not searched.
      const isData = Array.isArray(each) || isPlainObject(each);
      const fields: unknown[] = isData || each instanceof Error ? Object.values(each) : [];
      const held = fields.filter((field) => isData || field instanceof Error);
      for (const part of [cause, errors, data, ...held]) {
        if (part && typeof part === "object" && found.size < MOST_SEARCHED) found.add(part);
      }
    } catch {
      // It cannot be read.
    }
  }
  return [...found];
}
