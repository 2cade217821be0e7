import { isMulti, isUnexpected, KIND } from "../inspect/brands.js";
import { maskText } from "../inspect/mask-text.js";
import { membersOf } from "../inspect/members.js";
import { isError, read, readText } from "../inspect/read.js";
import { stackFrames } from "../inspect/stack-frames.js";
import { headline, lacksMessage } from "./headline.js";
import type { FirstLine } from "./layout.js";
import { drawTree } from "./tree.js";

/** An error as `console.log` shows it: the tree, with names and the useful frames. */
export function consoleText(error: unknown): string {
  return drawTree(error, {
    maxShown: 100,
    firstLine: namedHeadline,
    framesOf,
    frameIndent: "    ",
    repeatsCause: lacksMessage,
  }).join("\n");
}

const namedHeadline: FirstLine = (error, members, budget, ancestors) => {
  const cause = read(error, "cause");
  const isWrapper = isUnexpected(error);
  // The message of an aggregate repeats its first members, which are about to be listed.
  const text = isWrapper && isMulti(cause) ? "Unexpected error" : headline(error, members, budget);
  const name = ancestors.length === 0 ? `${maskText(readText(error, "name"))}: ` : "";
  const named = isWrapper ? cause : name ? undefined : error;
  if (!isError(named) || isMulti(named)) return name + text;
  const tags = ["name", "code"].map((key) => maskText(readText(named, key), 100));
  const missing = tags.filter((tag) => tag !== "Error" && !text.includes(tag)).join(", ");
  return name + (missing ? `${text} (${missing})` : text);
};

/** The frames to show. A failure that was returned gets none, since its path says where it is. */
function framesOf(error: unknown, ancestors: unknown[]): string {
  if (isUnexpected(error)) return stackFrames(read(error, "cause")) ? "" : stackFrames(error);
  return read(error, KIND) && membersOf(ancestors.at(-1)) ? "" : stackFrames(error);
}
