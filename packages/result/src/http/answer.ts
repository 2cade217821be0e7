import { expectFunction, expectKnownKeys, safely } from "@muster/internal";
import { disclose } from "../problem/disclose.js";
import type { Problem } from "../problem/problem.js";
import { checkStatuses, isErrorStatus, type Statuses } from "../problem/statuses.js";
import { writeProblem } from "../problem/to-problem.js";
import { refusalHeaders, retryHeaders, type HeaderMap } from "./headers.js";
import { refusalOf } from "./refusal.js";
import { refusalProblem } from "./refusal-problem.js";

/** The options that both handlers and `problemResponse` take. */
export interface AnswerOptions {
  /** Statuses from 400 to 599 for errors that have none, by `name`, as for `toProblem`. */
  statuses?: Statuses | undefined;
  /**
   * Return `true` for an error with which a plugin refuses a request, such as a rate limiter's. The
   * client gets its `statusCode` or `status` (else a 4xx that is on the reply, else 400), its
   * `headers` and, below 500, its message. It is not called for an error from `defineError`,
   * `deserializeError` or `fromProblem`. If it throws, that counts as `false`.
   */
  isRefusal?: ((error: unknown) => boolean) | undefined;
}

/** A response that does not depend on any framework. */
export interface Answer {
  problem: Problem;
  headers: HeaderMap;
}

/** Throws unless each option is in {@link AnswerOptions} or `own`. `what` names the function. */
export function checkOptions(what: string, options: AnswerOptions, own: string[]): void {
  expectKnownKeys(what, options, ["statuses", "isRefusal", ...own]);
  checkStatuses(options.statuses);
  if (options.isRefusal !== undefined) expectFunction("isRefusal", options.isRefusal);
}

/** What the caller knows about this request. `replyStatus` is a status that was already chosen. */
type Context = AnswerOptions & { instance?: string | undefined; replyStatus?: unknown };

/** The answer to anything that was thrown. No error makes it throw. */
export function answerTo(error: unknown, context: Context): Answer {
  const { replyStatus } = context;
  const kept = isErrorStatus(replyStatus) && replyStatus < 500 ? replyStatus : undefined;
  // `isRefusal` may expect an Error and get a thrown `null`. The request must still be answered.
  const answer = safely(() => asRefusal(error, context, kept)) ?? asFailure(error, context, kept);
  answer.headers.set("content-type", ["application/problem+json"]);
  // The body may quote the request, so a browser must not treat it as a page.
  answer.headers.set("x-content-type-options", ["nosniff"]);
  return answer;
}

function asRefusal(error: unknown, context: Context, kept?: number): Answer | undefined {
  const refusal = refusalOf(error, context.isRefusal, kept);
  if (!refusal) return undefined;
  const headers = refusalHeaders(refusal.headers, refusal.status);
  return { problem: refusalProblem(error, refusal, context.instance), headers };
}

function asFailure(error: unknown, { statuses, instance }: Context, kept?: number): Answer {
  // `_` is only a default, so the reply's status wins over it. Otherwise a failed login is a 5xx.
  const named = kept && disclose(error, { ...statuses, _: undefined });
  const isHidden = named && named.shown === 0;
  const disclosure = isHidden ? { ...named, status: kept } : disclose(error, statuses);
  return { problem: writeProblem(disclosure, instance), headers: retryHeaders(disclosure) };
}
