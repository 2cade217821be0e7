// Errors that the client caused, but that carry no mark of a framework. Only the request shows
// what they are.
import { isMulti } from "../inspect/brands.js";
import { read, readKeys, readLength, readText } from "../inspect/read.js";

type Reply = { getHeader?(name: string): unknown };

/** Whether reading Node's request `raw` threw this error, or one it wraps, as the client left. */
export function isHangUp(error: unknown, raw: unknown): boolean {
  const reset = read(raw, "errored");
  if (read(reset, "code") !== "ECONNRESET") return false;
  let it = error;
  // The limit ends a cycle of causes.
  for (let depth = 0; depth < 10; depth++) {
    // Compared by identity, because a database that resets its connection has the same code.
    if (it === reset || read(it, "code") === "ERR_STREAM_PREMATURE_CLOSE") return true;
    // Express's body parsers and multer make an error of their own.
    if (/^request aborted$/i.test(readText(it, "message"))) return true;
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
  if (["headers", "response", "responseHeaders"].some((key) => read(error, key))) return undefined;
  // The plugin can be told to read any header.
  const headers = read(request, "headers");
  const hasLogin = readKeys(headers).some((name) => /^basic\s/i.test(readText(headers, name)));
  return hasLogin ? status : undefined;
}
