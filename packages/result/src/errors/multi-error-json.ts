import { Budget } from "../inspect/budget.js";
import { copyMembers } from "../inspect/copy-members.js";
import { describe } from "../inspect/describe.js";
import type { Failure } from "../inspect/failure.js";
import { primitiveFields } from "../inspect/fields.js";
import { failuresIn } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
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
  const copyError = (error: unknown): MultiErrorJson["failures"][0]["error"] => {
    const name = budget.text(readText(error, "name"));
    return { ...(name && { name }), message: budget.text(describe(error)) };
  };
  // winston, given the error itself, adds `level` and `timestamp` to it and expects them back.
  const added = primitiveFields(multi, budget, ["stack", "data", "cause"]);
  const members = failuresIn(multi);
  const [failures, leftOut] = members ? copyMembers(members, budget, 0, copyError) : [[], 0];
  if (leftOut > 0) {
    const message = `${counted(leftOut, "more error")} omitted`;
    failures.push({ path: [], error: { name: "OmittedError", message } });
  }
  return {
    ...added,
    name: "MultiError",
    ...copyError(multi),
    count: members?.count ?? 0,
    failures,
  };
}
