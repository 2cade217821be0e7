import { hasBrand } from "@muster/internal";
import { EXPOSED } from "../inspect/brands.js";
import { Budget } from "../inspect/budget.js";
import type { Path } from "../inspect/failure.js";
import { maskText } from "../inspect/mask-text.js";
import { readText } from "../inspect/read.js";
import { REDACTED, secretKeys } from "../inspect/redact.js";
import { toJson } from "../inspect/to-json.js";
import { counted } from "../render/text.js";
import { disclose, type Disclosure } from "./disclose.js";
import { toPointer } from "./pointer.js";
import type { Problem, ProblemItem } from "./problem.js";
import { statusTitle } from "./status-title.js";
import { checkStatuses, type Statuses } from "./statuses.js";

/** The options of {@link toProblem}. */
export interface ProblemOptions {
  /** A URI reference for this occurrence, such as the request's path. Its secrets are masked. */
  instance?: string | undefined;
  /**
   * Statuses from 400 to 599 for errors that have none, by `name`, and under `_` for all the rest.
   * A client gets such an error's pointer and its name (`InternalError` for `_`), never its message.
   */
  statuses?: Statuses | undefined;
}

/**
 * The RFC 9457 problem details that a client may see of an error. Only an error whose class has a
 * `status` is shown: its name, its message and, with `expose`, its masked data without any errors
 * inside. Anything else is a bare 500 unless `statuses` covers it. Causes, help, stacks, sources and
 * positions in files are never sent. No error makes it throw.
 *
 * - A `ContextError` gives the problem of its cause. An `UnexpectedError` is hidden, whatever its cause.
 * - For a `MultiError`, `errors` lists the errors that have a status, `omitted` counts those that
 *   were not kept or did not fit, and `detail` counts all of them.
 * - Different statuses give 400, or 500 if any error is hidden or has a 5xx. Errors that did not fit
 *   in the list count too, but an `OmittedError` does not.
 * - An error from `deserializeError` or `fromProblem` is hidden, and only `_` covers it. The same
 *   holds for a failed start of a plugin host, whose paths are not sent either.
 * - The limits of `serializeError` apply. Items past the limit on data are listed without data. A
 *   pointer of over 16,000 characters ends at the last key that fits.
 *
 * @example
 * toProblem(new Error("db password is wrong"));
 * // { type: "about:blank", title: "Internal Server Error", status: 500 }
 */
export function toProblem(error: unknown, { instance, statuses }: ProblemOptions = {}): Problem {
  checkStatuses(statuses);
  return writeProblem(disclose(error, statuses), instance);
}

/** The body for what `disclose` allows. */
export function writeProblem(disclosure: Disclosure, instance?: string): Problem {
  const shown = disclosure.shown > 0 ? details(disclosure, new Budget()) : {};
  return problemOf(disclosure.status ?? 500, shown, instance);
}

/** A body with these members. It masks `instance`. */
export function problemOf(status: number, members: Partial<Problem>, instance?: string): Problem {
  const problem: Problem = { type: "about:blank", title: statusTitle(status), status, ...members };
  if (instance === undefined) return problem;
  // An error handler must not throw, even if JavaScript code passes a `URL` or `null`.
  if (typeof instance !== "string") return { ...problem, instance };
  // The brackets of `[Redacted]` are encoded, so that it stays a valid URI.
  return { ...problem, instance: maskText(instance).replaceAll(REDACTED, encodeURI(REDACTED)) };
}

function details(disclosure: Disclosure, budget: Budget): Partial<Problem> {
  if (!disclosure.members) return describeError(disclosure, budget);
  const errors: ProblemItem[] = [];
  list(disclosure, [], errors, budget);
  const omitted = disclosure.omitted + disclosure.shown - errors.length;
  const detail = counted(errors.length + omitted + disclosure.hidden, "error");
  return omitted > 0 ? { detail, errors, omitted } : { detail, errors };
}

/** Adds the shown errors to `items`. Returns false once the budget is spent. */
function list(disclosure: Disclosure, path: Path, items: ProblemItem[], budget: Budget): boolean {
  if (disclosure.members) {
    return disclosure.members.every((member) =>
      list(member.disclosure, path.concat(budget.path(member.path)), items, budget),
    );
  }
  if (!budget.takeError()) return false;
  const pointer = toPointer(path);
  // Not masked again: its keys are masked already, and `[Redacted]` would make it invalid.
  budget.spend(pointer);
  const { code, detail, ...rest } = describeError(disclosure, budget);
  items.push({ code, detail, pointer, ...rest });
  return true;
}

function describeError(single: Disclosure, budget: Budget): Omit<ProblemItem, "pointer"> {
  const { error, code, status = 500 } = single;
  const item = {
    code: budget.text(code ?? readText(error, "name")),
    detail: budget.text(code === undefined ? readText(error, "message") : statusTitle(status)),
  };
  // Past the budget, leave the data out. A client would mistake `[Truncated]` for the data.
  if (code !== undefined || !hasBrand(error, EXPOSED) || !budget.takeValue()) return item;
  const data = toJson(error as object, "data", { budget, isSecret: secretKeys() });
  return data === undefined ? item : { ...item, data };
}
