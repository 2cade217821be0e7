import { CIRCULAR, MAX_DEPTH, TRUNCATED, type Budget } from "./budget.js";
import { contentsOf } from "./contents.js";
import { copyRecord, primitive, type Json, type Limits } from "./fields.js";
import { isError, readLength, readText } from "./read.js";
import { REDACTED } from "./redact.js";

/** How to copy data. */
export interface CopyOptions extends Limits {
  /** Writes an Error that was found inside the objects `ancestors`. Without it, Errors are left out. */
  writeError?: (error: Error, ancestors: unknown[]) => Json;
}

const UNREADABLE = "[Unreadable]";

/** A name that is more likely a header's than a form field's. */
const HEADER_NAME = /^(authorization|cookie|[\w-]+-\w+)$/i;

/**
 * Copies `holder[key]` as `JSON.stringify` would see it, but within the limits and with secrets
 * masked. A BigInt becomes its digits, a Map or Set a list, and a value that throws a mark. An
 * Error's `toJSON` is never called, since an HTTP client's returns the whole request.
 */
export function toJson(
  holder: object,
  key: string | number,
  options: CopyOptions,
  ancestors: unknown[] = [],
): Json | undefined {
  try {
    const given = (holder as Record<string | number, unknown>)[key];
    if (typeof given !== "object" || !given) return primitive(given, options.budget);
    if (ancestors.includes(given)) return CIRCULAR;
    const value = isError(given) ? given : unwrap(shorten(given, options.budget), String(key));
    if (typeof value !== "object" || !value) return primitive(value, options.budget);
    if (isError(value)) return options.writeError?.(value, ancestors);
    if (ancestors.length >= MAX_DEPTH) return TRUNCATED;
    const inner = [...ancestors, given];
    if (Array.isArray(value)) return copyList(value, holdsEntries(value, key), options, inner);
    return copyRecord(value, Object.keys(value), options, (name) =>
      toJson(value, name, options, inner),
    );
  } catch {
    return UNREADABLE;
  }
}

/** Cuts a typed array just past what can be kept, since listing its keys or values copies them all. */
function shorten(value: object, budget: Budget): object {
  const kept = Math.max(budget.values, 0) + 1;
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

/** Whether a list certainly alternates names and values: a pair in a list, or `rawHeaders`. */
function holdsEntries(items: unknown[], key: string | number): boolean {
  return typeof key === "number" ? readLength(items) === 2 : /header/i.test(key);
}

function copyList(
  items: unknown[],
  isEntries: boolean,
  options: CopyOptions,
  ancestors: unknown[],
): Json[] {
  const copy: Json[] = [];
  for (let index = 0; index < items.length; index++) {
    if (!options.budget.takeValue()) return [...copy, TRUNCATED];
    const name = readText(items, index - 1);
    // Any other list may hold only names, as `missing: ["password", "email"]` does.
    const isValue =
      name.startsWith("--") || (index % 2 === 1 && (isEntries || HEADER_NAME.test(name)));
    const isSecret = isValue && options.isSecret(name);
    copy.push(isSecret ? REDACTED : (toJson(items, index, options, ancestors) ?? null));
  }
  return copy;
}
