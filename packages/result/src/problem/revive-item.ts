import { hasBrand } from "@muster/internal";
import { ValidationError } from "../errors/built-in.js";
import { defineHidden } from "../errors/error-kind.js";
import { DATALESS, KIND, REVIVED } from "../inspect/brands.js";
import type { Budget } from "../inspect/budget.js";
import { read, readText } from "../inspect/read.js";
import { toJson } from "../inspect/to-json.js";
import { copyParts, createError, type ErrorKind } from "../wire/revive.js";
import { ProblemError } from "./problem-error.js";
import { statusTitle } from "./status-title.js";

/** What the items of one problem share. */
export interface Reading {
  status: number;
  /** The problem's `type`, or "". */
  type: string;
  kinds: readonly ErrorKind[];
  budget: Budget;
}

/** The error for one of a problem's `errors`, or for a problem that lists none. */
export function reviveItem(item: unknown, reading: Reading): Error {
  const { status, budget } = reading;
  const code = budget.text(readText(item, "code"));
  const detail = budget.text(detailOf(item) ?? statusTitle(status));
  const error =
    asKind(item, code, detail, reading) ??
    (code === "ValidationError"
      ? new ValidationError({ message: detail })
      : new ProblemError({ status, ...(code && { code }), detail }));
  const type = readText(item, "type") || reading.type;
  if (ProblemError.is(error) && type && type !== "about:blank") {
    Object.assign(error, { type: budget.text(type) });
  }
  defineHidden(error, { [REVIVED]: true });
  return error;
}

/** `message` is not in RFC 9457, but most other error bodies put their text there. */
function detailOf(item: unknown): string | undefined {
  const detail = read(item, "detail");
  if (typeof detail === "string") return detail;
  return readText(item, "title") || readText(item, "message") || undefined;
}

function asKind(item: unknown, name: string, message: string, reading: Reading): Error | undefined {
  const { kinds, budget } = reading;
  const named = kinds.filter((kind) => readText(kind.prototype, "name") === name);
  if (named.length === 0) return undefined;
  const data = budget.takeValue()
    ? toJson(item as object, "data", { budget, isSecret: () => false })
    : undefined;
  // `null` is how many servers say "none", and a caller's `error.data.id` would throw on it.
  const kind = named.find((candidate) => data != null || hasBrand(candidate.prototype, DATALESS));
  if (!kind) return undefined;

  const node = { name, message, kind: read(kind.prototype, KIND) };
  const error = createError(node, [kind]);
  copyParts(hasBrand(kind.prototype, DATALESS) ? node : { ...node, data }, error);
  return error;
}
