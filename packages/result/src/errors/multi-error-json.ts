import { Budget } from "../inspect/budget.js";
import { describe } from "../inspect/describe.js";
import { weightOf } from "../inspect/failure.js";
import type { Failure } from "../inspect/failure.js";
import { primitiveFields } from "../inspect/fields.js";
import { membersOf } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
import { isSecretKey } from "../inspect/redact.js";
import { counted } from "../render/text.js";

/** A `MultiError` as `JSON.stringify` writes it. For reading: `serializeError` is for storing. */
export interface MultiErrorJson {
  name: string;
  message: string;
  count: number;
  /** An error that is not an Error object may have no `name`. */
  failures: Failure<{ name?: string; message: string }>[];
}

/** Limited in size and masked, and without causes, data or stacks, since people send it to clients. */
export function multiErrorJson(multi: Error): MultiErrorJson {
  const budget = new Budget();
  const text = (holder: unknown, key: string): string => budget.text(readText(holder, key));
  const members = membersOf(multi);
  const count = members?.count ?? 0;
  const failures: MultiErrorJson["failures"] = [];
  let left = count;
  while (members && failures.length < members.length && budget.takeError()) {
    const { path, error, source, at } = members.at(failures.length);
    const name = text(error, "name");
    failures.push({
      path: budget.path(path),
      error: { ...(name && { name }), message: budget.text(describe(error)) },
      ...(source && { source: budget.text(source) }),
      ...(at && { at: { ...at, file: budget.text(at.file) } }),
    });
    left -= weightOf(error);
  }
  if (left > 0) {
    const message = `${counted(left, "more error")} omitted`;
    failures.push({ path: [], error: { name: "OmittedError", message } });
  }
  // winston, given the error itself, adds `level` and `timestamp` to it and expects them back.
  const limits = { budget: new Budget(0, isSecretKey, 100_000), isSecret: isSecretKey };
  const added = primitiveFields(multi, ["stack", "data", "cause"], limits);
  return { ...added, name: text(multi, "name"), message: text(multi, "message"), count, failures };
}
