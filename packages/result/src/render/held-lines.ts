import { MAX_DEPTH, TRUNCATED } from "../inspect/budget.js";
import type { Budget } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { describe } from "../inspect/describe.js";
import { holdsSecret } from "../inspect/fields.js";
import { heldErrors } from "../inspect/held-errors.js";
import { causeOf, membersOf } from "../inspect/members.js";
import { readText } from "../inspect/read.js";
import { isSecretKey } from "../inspect/redact.js";
import { missingCodes } from "./codes.js";
import { formatPath } from "./format-path.js";
import type { DrawState } from "./layout.js";
import { childBlock, labelled, line } from "./tree.js";

/** The lines for the Errors that a value holds in its data or fields, each shown once. */
export function heldLines(holder: unknown, state: DrawState, searchBudget: Budget): string[] {
  const held = heldErrors(holder, {
    seen: new Set([...state.ancestors, causeOf(holder)]),
    takeValue: () => searchBudget.takeValue(),
    isHidden: (parent, key) => holdsSecret(parent, key, isSecretKey),
  });
  if (held.length === 0) return [];
  const below = errorsBelow(holder, searchBudget);
  const message = clip(readText(holder, "message"), LONGEST_TEXT);
  const lines: string[] = [];
  for (const [index, { path, error }] of held.filter(({ error }) => !below.has(error)).entries()) {
    const block = index < state.layout.maxShown ? childBlock(error, state) : undefined;
    if (!block || block[0] === TRUNCATED) return [...lines, TRUNCATED];
    // A message often repeats that of the held Error, whose first line is then left out. It stays
    // if frames, members or a code belong to it.
    const isInMessage =
      hasWholeWords(message, describe(error)) &&
      !membersOf(error) &&
      !missingCodes(error, message) &&
      !state.layout.repeatsCause?.(error);
    const shown = isInMessage
      ? block.slice(1)
      : labelled(line(state, formatPath(path)), block, state);
    for (const text of shown) lines.push(text);
  }
  return lines;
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

/** Matches whole words only, so that "Bad template" does not count as containing "late". */
function hasWholeWords(message: string, part: string): boolean {
  const start = message.lastIndexOf(part);
  const around = message.charAt(start - 1) + message.charAt(start + part.length);
  return start >= 0 && !/[\p{L}\p{N}]/u.test(around);
}
