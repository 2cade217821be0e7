import { isMulti } from "../inspect/brands.js";
import type { Budget } from "../inspect/budget.js";
import { describe } from "../inspect/describe.js";
import { primitiveFields } from "../inspect/fields.js";
import { maskText } from "../inspect/mask-text.js";
import type { Members } from "../inspect/members.js";
import { isError, readText } from "../inspect/read.js";
import { counted } from "./text.js";

/** An error's first line, masked. */
export function headline(error: unknown, members: Members | undefined, budget: Budget): string {
  if (!members?.length) {
    // An object such as `{ type: "NotFound", id: 7 }` has only its fields to say what went wrong.
    const fields = lacksMessage(error) ? JSON.stringify(primitiveFields(error, budget)) : "{}";
    return fields === "{}" ? maskText(describe(error)) : fields;
  }
  const count = counted(members.count, "error");
  const message = isMulti(error) ? "" : maskText(readText(error, "message"));
  return message ? `${message} (${count})` : count;
}

/** Whether `value` is an object that is not an Error and has no message. */
export function lacksMessage(value: unknown): boolean {
  return typeof value === "object" && !!value && !isError(value) && !readText(value, "message");
}
