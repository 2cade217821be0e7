import { isUnexpected } from "../inspect/brands.js";
import { describe } from "../inspect/describe.js";
import { maskText } from "../inspect/mask-text.js";
import { causeOf, failuresSoFar, membersOf } from "../inspect/members.js";
import { isError, read, readKeys, readText } from "../inspect/read.js";
import { isSecretKey } from "../inspect/redact.js";
import { formatPath } from "./format-path.js";
import { lacksMessage } from "./headline.js";
import type { Branch, Layout } from "./layout.js";

/** The branch for an error's cause, if it has one. An `UnexpectedError` describes its own. */
export function causeBranch(error: unknown, repeatsCause: Layout["repeatsCause"]): Branch[] {
  const cause = causeOf(error);
  if (cause === undefined) return [];
  const isInMessage =
    isUnexpected(error) &&
    maskText(readText(error, "message")).endsWith(maskText(describe(cause))) &&
    (!membersOf(cause) || !!failuresSoFar(cause)) &&
    !repeatsCause?.(cause);
  return [["caused by", cause, isInMessage]];
}

/**
 * The branches for the Errors in the fields of an object such as `{ type: "Db", error }`. This is
 * the small form of `heldBranches` for `stack` and the console, which every bundle includes.
 */
export function fieldBranches(holder: unknown): Branch[] {
  const keys = lacksMessage(holder) ? readKeys(holder).slice(0, 100) : [];
  return keys.flatMap((key): Branch[] => {
    const held = read(holder, key);
    const isShown = isError(held) && held !== read(holder, "cause") && !isSecretKey(key);
    return isShown ? [[formatPath([key]), held]] : [];
  });
}
