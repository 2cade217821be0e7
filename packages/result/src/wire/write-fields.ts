import { isMulti } from "../inspect/brands.js";
import { LONGEST_TEXT } from "../inspect/clip.js";
import { copyRecord, isPrimitive, primitive } from "../inspect/fields.js";
import type { Json, Limits } from "../inspect/fields.js";
import { errorFields } from "../inspect/held-errors.js";
import { httpStatusOf, isFromHttpClient, requestIdOf, requestOf } from "../inspect/http-details.js";
import { maskText } from "../inspect/mask-text.js";
import { read, readKeys } from "../inspect/read.js";
import { nothingIsSecret, REDACTED } from "../inspect/redact.js";
import type { IsSecret } from "../inspect/redact.js";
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
  const keys = readKeys(error).filter((key) => !isLeftOut(error, key));
  const hasObjects = keys.some((key) => !isPrimitive(read(error, key)));
  const held = new Set(hasObjects ? errorFields(error) : []);
  const kept = keys.filter((key) => held.has(key) || plainValue(read(error, key)) !== undefined);
  const fields = copyRecord(error, kept, limits, (key) => {
    const value = read(error, key);
    // mysql2 and sequelize write the bound values into the statement.
    if (key === "sql" && value && limits.isSecret !== nothingIsSecret) return REDACTED;
    return held.has(key) ? writeError(value) : primitive(plainValue(value), limits);
  });
  if (!isFromHttpClient(error)) return kept.length > 0 ? fields : undefined;
  addHttpDetails(fields, error, limits);
  return Object.keys(fields).length > 0 ? fields : undefined;
}

function isLeftOut(error: Error, key: string): boolean {
  // undici keeps the response's text in `body`, and body-parser the request's.
  if (key === "body") return httpStatusOf(error) !== undefined;
  return RESERVED.includes(key) || (key === "count" && isMulti(error));
}

/** A primitive as it is, a valid Date of any realm as ISO text, and otherwise `undefined`. */
function plainValue(value: unknown): unknown {
  try {
    return value === undefined || isPrimitive(value)
      ? value
      : Date.prototype.toISOString.call(value);
  } catch {
    return undefined;
  }
}

/** Adds only what the error's own fields do not say. */
function addHttpDetails(fields: Record<string, Json>, error: Error, limits: Limits): void {
  const { isSecret } = limits;
  const request = requestOf(error);
  // In a request's query, `key` is usually an API key.
  const inQuery: IsSecret =
    isSecret === nothingIsSecret ? isSecret : (name) => name === "key" || isSecret(name);
  const details = {
    status: "statusCode" in fields ? undefined : httpStatusOf(error),
    requestId: requestIdOf(error),
    method: request?.method,
    url: maskText(request?.url ?? "", LONGEST_TEXT, inQuery),
  };
  const keys = Object.keys(details).filter((key) => read(details, key) && !(key in fields));
  Object.assign(
    fields,
    copyRecord(details, keys, limits, (key) => primitive(read(details, key), limits)),
  );
}
