import { isUnexpected } from "../inspect/brands.js";
import { httpStatusOf } from "../inspect/http-details.js";
import { maskText } from "../inspect/mask-text.js";
import { membersOf } from "../inspect/members.js";
import { isError, read, readText } from "../inspect/read.js";
import { headline } from "./headline.js";
import type { FirstLine } from "./layout.js";

/** An error's first line, with the `code` and HTTP status that its message lacks. */
export const headlineWithCodes: FirstLine = (error, members, budget) => {
  const text = headline(error, members, budget);
  // An UnexpectedError's line stands for its cause, unless that is an aggregate.
  const cause = isUnexpected(error) ? read(error, "cause") : undefined;
  const codes = missingCodes(cause === undefined || membersOf(cause) ? error : cause, text);
  return codes ? `${text} (${codes})` : text;
};

/** An Error's `code` and HTTP status, masked, if `text` does not show them. Otherwise "". */
export function missingCodes(error: unknown, text: string): string {
  if (!isError(error)) return "";
  const code = read(error, "code");
  // A DOMException's number is obsolete, and says less than its message.
  const isNumber =
    typeof code === "number" && readText(error, Symbol.toStringTag) !== "DOMException";
  const status = httpStatusOf(error);
  if (code === undefined && !status) return "";
  const lacks = (number: number): boolean => !text.match(/\d+/g)?.includes(`${Math.abs(number)}`);
  const name = maskText(readText(error, "code"), 100);
  return [
    !text.includes(name) && name,
    isNumber && code !== status && lacks(code) && `code ${code}`,
    status && lacks(status) && `status ${status}`,
  ]
    .filter(Boolean)
    .join(", ");
}
