import { hasBrand, HIDDEN } from "@muster/internal";
import { ContextError, OmittedError } from "../errors/built-in.js";
import { isMulti, REVIVED, STATUS } from "../inspect/brands.js";
import { MAX_DEPTH } from "../inspect/budget.js";
import { weightOf } from "../inspect/failure.js";
import { membersOf, type Members } from "../inspect/members.js";
import { read, readText } from "../inspect/read.js";
import type { Statuses } from "./statuses.js";

/** What a client may see of an error. */
export interface Disclosure {
  /** The single error, without any `ContextError` around it. Absent when it must not be read. */
  error?: unknown;
  /** Set when the status comes from `statuses`. The client then sees only this code. */
  code?: string | undefined;
  /** `undefined` when it does not affect the response's status. */
  status: number | undefined;
  /** How many of its errors are shown, are hidden, and were dropped by an earlier limit. */
  shown: number;
  hidden: number;
  omitted: number;
  /** For a `MultiError`: the members that have something to show. */
  members?: { path: unknown; disclosure: Disclosure }[];
}

const HIDDEN_ERROR: Disclosure = { status: 500, shown: 0, hidden: 1, omitted: 0 };

/** Decides for each error inside `error` whether a client may see it, and finds the status. */
export function disclose(error: unknown, statuses: Statuses = {}): Disclosure {
  // The aggregates that were visited, so that none is visited twice.
  const known = new Map<unknown, Disclosure>();
  return visit(error, 0);

  function visit(error: unknown, depth: number): Disclosure {
    const isRevived = hasBrand(error, REVIVED);
    if (isRevived && statuses._ === undefined) return HIDDEN_ERROR;
    if (depth > MAX_DEPTH || hasBrand(error, HIDDEN)) return asDefault(statuses);
    if (ContextError.is(error)) return visit(read(error, "cause"), depth + 1);
    if (OmittedError.is(error)) {
      return { status: undefined, shown: 0, hidden: 0, omitted: weightOf(error) };
    }
    const members = isMulti(error) ? membersOf(error) : undefined;
    if (!members) return isRevived ? asDefault(statuses) : asSingle(error, statuses);

    const earlier = known.get(error);
    if (earlier) return earlier;
    known.set(error, HIDDEN_ERROR);
    const all = asAggregate(members, (member) => visit(member, depth + 1));
    known.set(error, all);
    return all;
  }
}

function asSingle(error: unknown, statuses: Statuses): Disclosure {
  const own = read(error, STATUS);
  if (typeof own === "number") return shownError(error, own);
  const code = readText(error, "name");
  const status = code !== "_" && Object.hasOwn(statuses, code) ? statuses[code] : undefined;
  return status === undefined ? asDefault(statuses, error) : shownError(error, status, code);
}

function asDefault({ _: status }: Statuses, error?: unknown): Disclosure {
  return status === undefined ? HIDDEN_ERROR : shownError(error, status, "InternalError");
}

function shownError(error: unknown, status: number, code?: string): Disclosure {
  return { error, code, status, shown: 1, hidden: 0, omitted: 0 };
}

function asAggregate(members: Members, visit: (error: unknown) => Disclosure): Disclosure {
  const all: Disclosure = { status: undefined, shown: 0, hidden: 0, omitted: 0, members: [] };
  for (let index = 0; index < members.length; index++) {
    const { error, path } = members.at(index);
    const disclosure = visit(error);
    all.status = commonStatus(all.status, disclosure.status);
    all.shown += disclosure.shown;
    all.hidden += disclosure.hidden;
    all.omitted += disclosure.omitted;
    // The path of a hidden error is private too: it names plugins and the keys of their config.
    if (disclosure.shown > 0) {
      all.members?.push({ path: hasBrand(error, HIDDEN) ? [] : path, disclosure });
    }
  }
  return all;
}

function commonStatus(a: number | undefined, b: number | undefined): number | undefined {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  return a < 500 && b < 500 ? 400 : 500;
}
