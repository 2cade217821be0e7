import { expectFunction, notify } from "@muster/internal";
import { answerTo, checkOptions, type AnswerOptions } from "./answer.js";
import { isHangUp } from "./client-faults.js";
import { BODY_HEADERS } from "./headers.js";
import { endIfBegun, type NodeResponse } from "./node-response.js";

/** The request that `onError` gets. Annotate that parameter to get Express's whole type. */
type ExpressRequestLike = {
  readonly method: string;
  readonly url: string;
  readonly originalUrl: string;
  readonly path: string;
  readonly ip?: string | undefined;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
};

type ExpressResponseLike = NodeResponse & {
  statusCode: number;
  setHeader(name: string, value: string | string[]): unknown;
  removeHeader(name: string): unknown;
  end(body: Uint8Array): unknown;
};

/** The options of {@link expressProblems}. */
export interface ExpressProblemsOptions<Request = ExpressRequestLike> extends AnswerOptions {
  /**
   * Called once for every error that Express passes on, refusals included, but not for a client that
   * hung up during an upload. Required, because Express has no log and a hidden error would be lost.
   * What it throws is ignored.
   */
  onError: (error: unknown, request: Request) => unknown;
}

/**
 * The last middleware of an Express 4 or 5 app, which answers errors with problem details.
 *
 * It sends what `problemResponse` would, and keeps the headers and the 4xx status that are already
 * on the response by the same rules as `fastifyProblems`. A client that hangs up during an upload
 * is a 400. If the headers were already sent, it cuts the connection unless the response is complete.
 *
 * @example
 * app.use(expressProblems({ onError: (error, request) => log.error({ error, url: request.url }) }));
 */
export function expressProblems<Request = ExpressRequestLike>(
  options: ExpressProblemsOptions<Request>,
  // Without `NoInfer`, the first overload of `app.use` would make `Request` the response's type.
): (
  error: unknown,
  request: NoInfer<Request>,
  response: ExpressResponseLike,
  next: unknown,
) => void {
  checkOptions("expressProblems", options, ["onError"]);
  const { onError } = options;
  expectFunction("onError", onError);

  // Express recognises an error handler by its four parameters.
  return (error, request, response, _next) => {
    const isLate = endIfBegun(response);
    const hasLeft = isHangUp(error, request);
    if (!hasLeft) notify(() => onError(error, request), undefined);
    if (isLate) return;

    const replyStatus = hasLeft ? 400 : response.statusCode;
    const { problem, headers } = answerTo(error, { ...options, replyStatus });
    const body = new TextEncoder().encode(JSON.stringify(problem));
    response.statusCode = problem.status;
    for (const name of BODY_HEADERS) response.removeHeader(name);
    for (const [name, lines] of headers) {
      response.setHeader(name, lines.length > 1 ? lines : lines.join());
    }
    response.setHeader("content-length", String(body.length));
    response.end(body);
  };
}
