// Errors that the client caused, but that carry no mark of a framework. Only the request shows
// what they are.
import { isMulti } from "../inspect/brands.js";
import { isFromHttpClient } from "../inspect/http-details.js";
import { read, readKeys, readLength, readText } from "../inspect/read.js";

type Reply = { getHeader?(name: string): unknown };

/** The errors that Express's body parsers and multer make when the request has ended early. */
const PARSER_MESSAGES = /^(request aborted|stream is not readable)$/i;

/**
 * Whether this error, or one that it wraps, came from reading a request whose client had left. `raw`
 * is Node's request. The code alone is not enough: a database that resets its connection has it too.
 */
export function isHangUp(error: unknown, raw?: unknown): boolean {
  const reset = read(raw, "errored");
  if (raw && read(reset, "code") !== "ECONNRESET") return false;
  const isFromRequest = (it: unknown): boolean => {
    const code = read(it, "code");
    // Without the request, only the function that made the error tells it from an HTTP client's.
    if (!raw) return code === "ECONNRESET" && readText(it, "stack").includes("at abortIncoming ");
    if (it === reset || code === "ERR_STREAM_PREMATURE_CLOSE") return true;
    return PARSER_MESSAGES.test(readText(it, "message"));
  };
  let it = error;
  // The limit ends a cycle of causes.
  for (let depth = 0; it && depth < 10; depth++) {
    if (isFromRequest(it)) return true;
    // An aggregate counts only if nothing else failed.
    const errors = isMulti(it) ? read(it, "errors") : undefined;
    it = readLength(errors) === 1 ? read(errors, 0) : read(it, "cause");
  }
  return false;
}

/**
 * Whether a Fastify body parser refused the body with a plain error. Fastify 5.0 passes on the
 * `SyntaxError` of malformed JSON. Later versions set `Connection: close` when any parser fails.
 */
export function isBadBody(error: unknown, request: unknown, reply: Reply): boolean {
  const isUnparsed = read(request, "body") === undefined;
  if (!isUnparsed || !read(read(request, "headers"), "content-type")) return false;
  if (read(error, "statusCode") !== 400) return false;
  return read(error, "name") === "SyntaxError" || reply.getHeader?.("connection") === "close";
}

/**
 * The 401 or 407 of a login that `@fastify/basic-auth` refused. That plugin writes the status on
 * the error and not on the reply. An HTTP client's error has one too, but also holds the response.
 */
export function loginStatus(error: unknown, request: unknown): number | undefined {
  const status = read(error, "statusCode");
  if (status !== 401 && status !== 407) return undefined;
  if (!read(read(request, "server"), "basicAuth")) return undefined;
  if (isFromHttpClient(error) || read(error, "responseHeaders")) return undefined;
  // The plugin can be told to read any header.
  const headers = read(request, "headers");
  const hasLogin = readKeys(headers).some((name) => /^basic\s/i.test(readText(headers, name)));
  return hasLogin ? status : undefined;
}
