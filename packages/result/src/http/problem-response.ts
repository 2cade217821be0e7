import { isPlainObject, misuse } from "@muster/internal";
import { read } from "../inspect/read.js";
import type { ProblemOptions } from "../problem/to-problem.js";
import { answerTo, checkOptions, type AnswerOptions } from "./answer.js";
import { isHangUp } from "./client-faults.js";

/** The options of {@link problemResponse}. */
export interface ProblemResponseOptions extends ProblemOptions, Pick<AnswerOptions, "isRefusal"> {
  /** Extra members for the body, sent unmasked. A name that `Problem` has is a `TypeError`. */
  extensions?: object | undefined;
}

const MEMBERS = "type title status detail instance code data errors omitted";

/**
 * A web `Response` with problem details, for Hono, Next.js, Bun and Deno. It logs nothing, so
 * report the error yourself. No error makes it throw.
 *
 * The body is that of `toProblem`. With a 429 or 503, `Retry-After` is the longest
 * `data.retryAfterMs` of the errors that are shown, rounded up to seconds.
 *
 * On Node, a client that hangs up during an upload is a 400.
 *
 * A framework's own refusal keeps its status and, below 500, its message as `detail`. A `statusCode`
 * alone does not make a refusal, because an HTTP client's error has one too.
 *
 * | Refusal | Also sent |
 * | --- | --- |
 * | From Fastify or `@fastify/error` | Its `code` and `headers` |
 * | From a Fastify schema | A `ValidationError` item for each issue. A missing or extra key has its own pointer. |
 * | From `http-errors`, as in Express's parsers | Its `headers`, and its message only with `expose`. From an error that it wraps, only `Allow`, `Retry-After` and `WWW-Authenticate`. |
 * | From Express, for a parameter that it cannot decode | Nothing more |
 * | Hono's `HTTPException` | The headers of its `res`. A redirect is returned as it is. |
 * | Accepted by `isRefusal` | Its `headers` |
 *
 * @example
 * app.onError((error, context) => problemResponse(error, { instance: context.req.path }));
 */
export function problemResponse(error: unknown, options: ProblemResponseOptions = {}): Response {
  checkOptions("problemResponse", options, ["instance", "extensions"]);
  const { extensions = {} } = options;
  checkExtensions(extensions);
  if (isRedirect(error)) return error.getResponse();
  const replyStatus = isHangUp(error) ? 400 : undefined;
  const { problem, headers } = answerTo(error, { ...options, replyStatus });
  return new Response(JSON.stringify({ ...problem, ...extensions }), {
    status: problem.status,
    headers: [...headers].flatMap(([name, lines]) =>
      lines.map((line): [string, string] => [name, line]),
    ),
  });
}

function checkExtensions(extensions: unknown): void {
  if (!isPlainObject(extensions)) throw misuse("extensions", "a plain object", extensions);
  const taken = MEMBERS.split(" ").find((name) => Object.hasOwn(extensions, name));
  if (taken)
    throw new TypeError(`An extension cannot be named "${taken}": the problem has that member`);
}

/** Hono's middleware may throw an HTTPException to send a client to the login page. */
function isRedirect(error: unknown): error is { getResponse(): Response } {
  const status = read(error, "status");
  const hasResponse = typeof read(error, "getResponse") === "function" && read(error, "res");
  return Boolean(hasResponse) && typeof status === "number" && status >= 300 && status < 400;
}
