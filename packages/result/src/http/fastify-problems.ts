import { expectFunction, notify } from "@muster/internal";
import { read } from "../inspect/read.js";
import { deserializeError } from "../wire/deserialize-error.js";
import { serializeError } from "../wire/serialize-error.js";
import { answerTo, checkOptions, type AnswerOptions } from "./answer.js";
import { loginStatus, isBadBody, isHangUp } from "./client-faults.js";
import { BODY_HEADERS } from "./headers.js";
import { endIfBegun, type NodeResponse } from "./node-response.js";

/** The request that `onError` gets. Annotate that parameter to get Fastify's whole type. */
type FastifyRequestLike = {
  readonly id: string;
  readonly method: string;
  readonly url: string;
  readonly ip: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly routeOptions: { readonly url: string | undefined };
  readonly log: Record<"debug" | "info" | "warn" | "error" | "fatal", Log>;
};

type Log = (fields: unknown, message?: string) => void;

type FastifyReplyLike = {
  readonly raw: NodeResponse;
  readonly statusCode?: number;
  getHeader?(name: string): unknown;
  code(status: number): unknown;
  header(name: string, value: unknown): unknown;
  removeHeader(name: string): unknown;
  /** Its parameter's type depends on the route, which is unknown in `frameworkErrors`. */
  readonly send: unknown;
};

/** The options of {@link fastifyProblems}. */
export interface FastifyProblemsOptions<Request = FastifyRequestLike> extends AnswerOptions {
  /**
   * Called once for every error that Fastify passes on, refusals included. What it throws is ignored.
   *
   * By default a masked copy goes to `request.log`: at `error` for a 5xx or after the headers were
   * sent, and at `info` for a 4xx whose message the client does not see. Fastify itself logs what it
   * does not pass on: errors after `reply.hijack()`, after a complete response, or from a stream.
   */
  onError?: ((error: unknown, request: Request) => unknown) | undefined;
}

/**
 * An error handler for Fastify that answers with problem details. It fits `frameworkErrors` too.
 * It sends what `problemResponse` would, with these additions:
 *
 * - A 4xx that is already on the reply is kept, and the error stays hidden. A refusal's status, the
 *   `status` of the error's class and its name in `statuses` win over the reply; `_` does not.
 * - A login that `@fastify/basic-auth` refuses is a 401, or a 407 in its proxy mode. So is any
 *   error with that `statusCode` and no `headers` or `response`, in a request with a Basic login.
 * - A malformed body, or a client that hangs up during an upload, is a 400 and is not logged.
 * - Headers that are already on the reply are kept, such as `WWW-Authenticate` and `Allow`. Those
 *   that describe a body, such as `ETag`, are removed.
 * - If the headers were already sent, it cuts the connection unless the response is complete.
 *
 * @example
 * app.setErrorHandler(fastifyProblems({ statuses: { TimeoutError: 504 } }));
 */
export function fastifyProblems<Request extends FastifyRequestLike = FastifyRequestLike>(
  options: FastifyProblemsOptions<Request> = {},
): (error: unknown, request: Request, reply: FastifyReplyLike) => void {
  checkOptions("fastifyProblems", options, ["onError"]);
  const { onError } = options;
  if (onError !== undefined) expectFunction("onError", onError);

  return (error, request, reply) => {
    const isUnreadable = isHangUp(error, read(request, "raw")) || isBadBody(error, request, reply);
    const replyStatus = isUnreadable ? 400 : (loginStatus(error, request) ?? reply.statusCode);
    const { problem, headers } = answerTo(error, { ...options, replyStatus });
    const isLate = endIfBegun(reply.raw);
    if (onError) notify(() => onError(error, request), undefined);
    else if (problem.status >= 500 || (isLate && !isUnreadable)) {
      log(request, "error", error, isLate ? "Failed after the headers were sent" : problem.title);
    } else if (!problem.detail && !isUnreadable) log(request, "info", error, problem.title);
    if (isLate) return;

    for (const name of BODY_HEADERS) reply.removeHeader(name);
    for (const [name, lines] of headers) reply.header(name, lines.length > 1 ? lines : lines[0]);
    reply.code(problem.status);
    // Sent as text, so that the route's response schema cannot remove members.
    (reply as { send(text: string): unknown }).send(JSON.stringify(problem));
  };
}

function log(request: FastifyRequestLike, level: "info" | "error", error: unknown, text: string) {
  // A masked copy that is still an Error, because a log's `err` serializer expects one.
  const copy = deserializeError(serializeError(error));
  // That serializer may throw, and Fastify would then send the thrown message to the client.
  notify((err) => request.log[level]({ err }, text), copy);
}
