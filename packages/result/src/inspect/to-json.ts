import { CIRCULAR, MAX_DEPTH, TRUNCATED } from "./budget.js";
import type { Budget } from "./budget.js";
import { contentsOf } from "./contents.js";
import { copyRecord, primitive } from "./fields.js";
import type { Json, Limits } from "./fields.js";
import { isError, readLength, readText } from "./read.js";
import { REDACTED } from "./redact.js";

export type { Json };

/** What one walk through data carries. */
export interface DataWalk extends Limits {
  /** Writes an Error that was found inside the objects `above`. Without it, Errors are left out. */
  writeError?: (error: Error, above: unknown[]) => Json;
}

const UNREADABLE = "[Unreadable]";

/** A name that is more likely a header's than a form field's. */
const HEADER_NAME = /^(authorization|cookie|[\w-]+-\w+)$/i;

/**
 * `holder[key]` as `JSON.stringify` would see it, but bounded, with secrets masked, a BigInt as
 * its digits and a Map or Set as a list. A mark stands where that would throw. An Error's `toJSON` is never followed: an HTTP
 * client's gives the whole request.
 */
export function toJson(
  holder: object,
  key: string | number,
  walk: DataWalk,
  above: unknown[] = [],
): Json | undefined {
  try {
    const given = (holder as Record<string | number, unknown>)[key];
    if (typeof given !== "object" || !given) return primitive(given, walk);
    if (above.includes(given)) return CIRCULAR;
    const value = isError(given) ? given : unwrap(shorten(given, walk.budget), String(key));
    if (typeof value !== "object" || !value) return primitive(value, walk);
    if (isError(value)) return walk.writeError?.(value, above);
    if (above.length >= MAX_DEPTH) return TRUNCATED;
    const inner = [...above, given];
    if (Array.isArray(value)) return list(value, holdsEntries(value, key), walk, inner);
    return copyRecord(value, Object.keys(value), walk, (name) => toJson(value, name, walk, inner));
  } catch {
    return UNREADABLE;
  }
}

/** Cuts a typed array just past what can be kept, since listing its keys or values copies them all. */
function shorten(value: object, { valuesLeft }: Budget): object {
  const kept = Math.max(valuesLeft, 0) + 1;
  // A DataView has no `length`, and every other view has `subarray`.
  const array = value as Uint8Array;
  return ArrayBuffer.isView(value) && array.length > kept ? array.subarray(0, kept) : value;
}

function unwrap(value: object, key: string): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === "function") return toJSON.call(value, key);
  const isBoxed = [String, Number, Boolean, BigInt].some((box) => value instanceof box);
  return isBoxed ? value.valueOf() : (contentsOf(value) ?? value);
}

/** Whether a list is surely names and values in turn: a pair among others, or `rawHeaders`. */
function holdsEntries(items: unknown[], key: string | number): boolean {
  return typeof key === "number" ? readLength(items) === 2 : /header/i.test(key);
}

function list(items: unknown[], isEntries: boolean, walk: DataWalk, above: unknown[]): Json[] {
  const copy: Json[] = [];
  for (let index = 0; index < items.length; index++) {
    if (!walk.budget.takeValue()) return [...copy, TRUNCATED];
    const name = readText(items, index - 1);
    // Any other list may hold only names, as `missing: ["password", "email"]` does.
    const isValue =
      name.startsWith("--") || (index % 2 === 1 && (isEntries || HEADER_NAME.test(name)));
    const isSecret = isValue && walk.isSecret(name);
    copy.push(isSecret ? REDACTED : (toJson(items, index, walk, above) ?? null));
  }
  return copy;
}
