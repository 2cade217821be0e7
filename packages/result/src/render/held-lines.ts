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
import type { Walk } from "./look.js";
import { branch, labelled, line } from "./tree.js";

/** The lines for the Errors at any depth of an error's `data` or of a plain object, each once. */
export function heldLines(holder: unknown, walk: Walk, searching: Budget): string[] {
  const held = heldErrors(holder, {
    seen: new Set([...walk.above, causeOf(holder)]),
    takeValue: () => searching.takeValue(),
    isHidden: (parent, key) => holdsSecret(parent, key, isSecretKey),
  });
  if (held.length === 0) return [];
  const below = errorsBelow(holder, searching);
  const message = clip(readText(holder, "message"), LONGEST_TEXT);
  const lines: string[] = [];
  for (const [index, { path, error }] of held.filter(({ error }) => !below.has(error)).entries()) {
    const block = index < walk.look.maxShown ? branch(error, walk) : undefined;
    if (!block || block[0] === TRUNCATED) return [...lines, TRUNCATED];
    // A message is often made from the one of the error in its data. Frames and members need a head.
    const isSaid =
      quotes(message, describe(error)) &&
      !membersOf(error) &&
      !missingCodes(error, message) &&
      !walk.look.repeats?.(error);
    const told = isSaid ? block.slice(1) : labelled(line(walk, formatPath(path)), block, walk);
    for (const text of told) lines.push(text);
  }
  return lines;
}

/** The causes and members under `holder`, which get lines of their own. */
function errorsBelow(holder: unknown, searching: Budget): Set<unknown> {
  const found = new Set<unknown>();
  function search(error: unknown, depth: number): void {
    if (error === undefined || found.has(error) || depth > MAX_DEPTH) return;
    found.add(error);
    search(causeOf(error), depth + 1);
    const members = membersOf(error);
    for (let index = 0; members && index < members.length && searching.takeValue(); index++) {
      search(members.at(index).error, depth + 1);
    }
  }
  search(holder, 0);
  return found;
}

/** As whole words: "Bad template" does not tell of an error that says "late". */
function quotes(message: string, part: string): boolean {
  const start = message.lastIndexOf(part);
  const around = message.charAt(start - 1) + message.charAt(start + part.length);
  return start >= 0 && !/[\p{L}\p{N}]/u.test(around);
}
