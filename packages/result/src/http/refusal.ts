import { hasBrand, HIDDEN } from "@muster/internal";
import { isMulti, KIND, REVIVED } from "../inspect/brands.js";
import { isError, read, readLength, readText } from "../inspect/read.js";
import { isErrorStatus } from "../problem/statuses.js";

/** An error with which a framework refuses a request, such as for a body that is too large. */
export interface Refusal {
  status: number;
  code?: string;
  /** Whether its message was written for the client. */
  isPublic: boolean;
  /** A record, or a web `Headers`. */
  headers?: unknown;
  /** What a schema found, in Ajv's form. */
  issues?: unknown;
}

/**
 * Recognises each framework's refusals by fields that only that framework sets. A status alone is
 * not enough: an HTTP client's error has the status and the headers of another server's response.
 */
export function refusalOf(
  error: unknown,
  isRefusal?: (error: unknown) => boolean,
  defaultStatus = 400,
): Refusal | undefined {
  if (isMusterError(error)) return undefined;
  const status = [read(error, "statusCode"), read(error, "status")].find(isErrorStatus);
  const known = status && isError(error) ? recognise(error, status) : undefined;
  if (known ?? !isRefusal?.(error)) return known;
  const chosen = status ?? defaultStatus;
  return { status: chosen, isPublic: chosen < 500, headers: read(error, "headers") };
}

/** `toProblem` decides what to show of these, even if a framework has added its fields to one. */
function isMusterError(error: unknown): boolean {
  const isMarked = hasBrand(error, HIDDEN) || hasBrand(error, REVIVED);
  return isMarked || isMulti(error) || read(error, KIND) !== undefined;
}

function recognise(error: Error, status: number): Refusal | undefined {
  const expose = read(error, "expose");
  // A 500 is a fault in the server and not a refusal, so `statuses` applies to it.
  if (status === 500 && expose !== true) return undefined;
  const isPublic = status < 500;
  const code = readText(error, "code");
  const name = readText(error, "name");

  // Fastify: schema validation errors first, then other errors of Fastify and its plugins.
  const issues = read(error, read(error, "ajv") === true ? "errors" : "validation");
  if (read(error, "validationContext") !== undefined) {
    if (readLength(issues)) return { status, isPublic, issues };
    if (code === "FST_ERR_VALIDATION") return { status, isPublic, code };
  }
  if (name === "FastifyError") return { status, isPublic, code, headers: read(error, "headers") };

  // http-errors, which Express's body parsers and static files use.
  if (typeof expose === "boolean" && read(error, "status") === read(error, "statusCode")) {
    return { status, isPublic: expose, headers: httpErrorHeaders(error) };
  }
  // Express's router, for a parameter that cannot be decoded.
  if (name === "URIError" && status === 400) return { status, isPublic };
  // Hono's HTTPException, and NestJS's HttpException.
  if (typeof read(error, "getResponse") === "function") {
    return { status, isPublic, headers: read(read(error, "res"), "headers") };
  }
  return undefined;
}

/**
 * `createError(401, error)` changes the error that it is given, whose headers may come from another
 * server. From such an error, keep only the headers that HTTP defines for error statuses.
 */
function httpErrorHeaders(error: Error): unknown {
  const headers = read(error, "headers");
  if (read(Object.getPrototypeOf(error), "expose") !== undefined) return headers;
  const isForStatus = ([name]: [string, unknown]) =>
    /^(allow|retry-after|www-authenticate)$/i.test(name);
  return Object.fromEntries(Object.entries(headers ?? {}).filter(isForStatus));
}
