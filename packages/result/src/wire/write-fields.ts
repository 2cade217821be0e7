import { safely } from "@muster/internal";
import { isMulti } from "../inspect/brands.js";
import { LONGEST_TEXT } from "../inspect/clip.js";
import { copyRecord, primitive, type Json, type Limits } from "../inspect/fields.js";
import { errorFields } from "../inspect/held-errors.js";
import { httpStatusOf, isFromHttpClient, requestIdOf, requestOf } from "../inspect/http-details.js";
import { maskText } from "../inspect/mask-text.js";
import { read, readKeys } from "../inspect/read.js";
import { nothingIsSecret, REDACTED, type IsSecret } from "../inspect/redact.js";
import { RESERVED } from "./serialized-error.js";

/**
 * An error's own primitives, Dates and Errors, and what it knows of an HTTP request. Other objects
 * are left out, since that is where a client keeps its credentials.
 */
export function writeFields(
  error: Error,
  limits: Limits,
  writeError: (held: unknown) => Json,
): Record<string, Json> | undefined {
  const values = new Map<string, unknown>();
  let held: Set<string> | undefined;
  for (const key of readKeys(error)) {
    if (isLeftOut(error, key)) continue;
    const value = read(error, key);
    const isKept = Object(value) !== value || (held ??= new Set(errorFields(error))).has(key);
    // A valid Date of any realm is kept as ISO text.
    const kept = isKept ? value : safely(() => Date.prototype.toISOString.call(value));
    if (kept !== undefined && typeof kept !== "symbol") values.set(key, kept);
  }
  if (isFromHttpClient(error)) addHttpDetails(values, error, limits.isSecret);
  if (values.size === 0) return undefined;
  return copyRecord(error, [...values.keys()], limits, (key) => {
    const value = values.get(key);
    // mysql2 and sequelize write the bound values into the statement.
    if (key === "sql" && value && limits.isSecret !== nothingIsSecret) return REDACTED;
    return held?.has(key) ? writeError(value) : primitive(value, limits.budget);
  });
}

function isLeftOut(error: Error, key: string): boolean {
  // undici keeps the response's text in `body`, and body-parser the request's.
  if (key === "body") return httpStatusOf(error) !== undefined;
  return RESERVED.includes(key) || (key === "count" && isMulti(error));
}

/** Adds only what the error's own fields do not say. */
function addHttpDetails(values: Map<string, unknown>, error: Error, isSecret: IsSecret): void {
  const request = requestOf(error);
  // In a request's query, `key` is usually an API key.
  const inQuery: IsSecret =
    isSecret === nothingIsSecret ? isSecret : (name) => name === "key" || isSecret(name);
  const details = {
    status: values.has("statusCode") ? undefined : httpStatusOf(error),
    requestId: requestIdOf(error),
    method: request?.method,
    url: maskText(request?.url ?? "", LONGEST_TEXT, inQuery),
  };
  for (const [key, value] of Object.entries(details)) {
    if (value && !values.has(key)) values.set(key, value);
  }
}
