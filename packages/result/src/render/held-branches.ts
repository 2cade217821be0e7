import { Budget, MAX_DEPTH, TRUNCATED } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { describe } from "../inspect/describe.js";
import { holdsSecret } from "../inspect/fields.js";
import { heldErrors } from "../inspect/held-errors.js";
import { causeOf, membersOf } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
import { isSecretKey } from "../inspect/redact.js";
import { missingCodes } from "./codes.js";
import { formatPath } from "./format-path.js";
import type { Branch } from "./layout.js";

/** Gives the branches for the Errors in a value's data or fields. Each Error is shown once. */
export function heldBranches(
  maxShown: number,
  needsOwnLine: boolean,
): (holder: unknown, ancestors: unknown[]) => Branch[] {
  // Searching data has its own budget, since most data is never shown.
  const searchBudget = new Budget();
  return (holder, ancestors) => {
    const found = heldErrors(holder, {
      seen: new Set([...ancestors, causeOf(holder)]),
      takeValue: () => searchBudget.takeValue(),
      isHidden: (parent, key) => holdsSecret(parent, key, isSecretKey),
    });
    if (found.length === 0) return [];
    const below = errorsBelow(holder, searchBudget);
    const held = found.filter(({ error }) => !below.has(error));
    const message = clip(readText(holder, "message"), LONGEST_TEXT);
    const branches = held.slice(0, maxShown).map(({ path, error }): Branch => {
      const isInMessage = !needsOwnLine && isDescribedBy(message, error);
      return [formatPath(path), error, isInMessage];
    });
    return held.length > maxShown ? [...branches, ["…", TRUNCATED]] : branches;
  };
}

/** The causes and members under `holder`, which get lines of their own. */
function errorsBelow(holder: unknown, searchBudget: Budget): Set<unknown> {
  const found = new Set<unknown>();
  function search(error: unknown, depth: number): void {
    if (error === undefined || found.has(error) || depth > MAX_DEPTH) return;
    found.add(error);
    search(causeOf(error), depth + 1);
    const members = membersOf(error);
    for (let index = 0; members && index < members.length && searchBudget.takeValue(); index++) {
      search(members.at(index).error, depth + 1);
    }
  }
  search(holder, 0);
  return found;
}

/** Whether `message` says all that the first line of `error` would. */
function isDescribedBy(message: string, error: Error): boolean {
  const part = describe(error);
  const start = message.lastIndexOf(part);
  // Whole words only, so that "Bad template" does not count as containing "late".
  const around = message.charAt(start - 1) + message.charAt(start + part.length);
  const hasWords = start >= 0 && !/[\p{L}\p{N}]/u.test(around);
  return hasWords && !membersOf(error) && !missingCodes(error, message);
}
