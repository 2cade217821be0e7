import { TRUNCATED, type Budget } from "./budget.js";
import { read, readKeys, readText } from "./read.js";
import { isSecretKey, REDACTED, type IsSecret } from "./redact.js";

/** What JSON can hold. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** The limits and the masking rule for one pass over data. */
export interface Limits {
  budget: Budget;
  isSecret: IsSecret;
}

/**
 * Copies an error's primitive fields. Objects are left out, since an HTTP client keeps its request
 * and credentials there.
 */
export function primitiveFields(
  error: unknown,
  budget: Budget,
  except: readonly string[] = [],
): Record<string, Json> {
  const keys = readKeys(error).filter((key) => {
    const value = read(error, key);
    return value !== undefined && Object(value) !== value && !except.includes(key);
  });
  const copy = (key: string): Json | undefined => primitive(read(error, key), budget);
  return copyRecord(error, keys, { budget, isSecret: isSecretKey }, copy);
}

/**
 * Builds a record from what `copy` gives for each key, within the limits and with secrets masked.
 */
export function copyRecord(
  holder: unknown,
  keys: string[],
  { budget, isSecret }: Limits,
  copy: (key: string) => Json | undefined,
): Record<string, Json> {
  const entries: [string, Json][] = [];
  for (const key of keys) {
    if (!budget.takeValue()) return { ...Object.fromEntries(entries), "…": TRUNCATED };
    const json = holdsSecret(holder, key, isSecret) ? REDACTED : copy(key);
    if (json !== undefined) entries.push([budget.text(key), json]);
  }
  return Object.fromEntries(entries);
}

/**
 * Whether `holder[key]` is a secret: by its key, or as the `value` of `{ name: "Authorization",
 * value }` or `{ path: "password", value }`.
 */
export function holdsSecret(holder: unknown, key: string, isSecret: IsSecret): boolean {
  const names = /^(string)?value$/i.test(key) ? ["name", "key", "path", "Name", "Key"] : [];
  const isNamed = isSecret(key) || names.some((name) => isSecret(readText(holder, name)));
  // A boolean is not a secret, unless the caller has named it: `redact: ["isPregnant"]`.
  return isNamed && !(typeof read(holder, key) === "boolean" && isSecretKey(key));
}

/** A primitive as JSON would hold it. A BigInt becomes its digits. */
export function primitive(value: unknown, budget: Budget): Json | undefined {
  if (typeof value === "string" || typeof value === "bigint") return budget.text(String(value));
  // Adding 0 turns -0 into 0, as JSON does.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  return typeof value === "boolean" || value === null ? value : undefined;
}
