import { expectCount } from "@muster/internal";
import { Budget } from "../inspect/budget.js";
import { isError } from "../inspect/read.js";
import { stackFrames } from "../inspect/stack-frames.js";
import { headlineWithCodes } from "./codes.js";
import { heldLines } from "./held-lines.js";
import type { Style } from "./look.js";
import { drawTree } from "./tree.js";

export interface FormatErrorOptions {
  /** Show each error's stack frames. Default `false`. */
  stack?: boolean | undefined;
  /** Use ANSI colours. Default `false`. */
  color?: boolean | undefined;
  /** How many different failures to show of each aggregate; the rest are counted. Default 50. */
  maxShown?: number | undefined;
}

/**
 * Any error as a tree for people: each failure with its path, help and causes, and with secrets
 * masked. Failures that would read the same are grouped. No value makes it throw.
 *
 * @example
 * formatError(error);
 * // 2 errors
 * // ├─ name: Must not be empty
 * // └─ rows[3].age: Not a number
 */
export function formatError(error: unknown, options: FormatErrorOptions = {}): string {
  const { stack = false, color = false, maxShown = 50 } = options;
  expectCount("maxShown", maxShown, 0);
  // Apart from what is spent on text, since most data is never shown.
  const searching = new Budget();
  return drawTree(error, {
    paint: color ? inAnsi : undefined,
    maxShown,
    maxPlaces: 3,
    headline: headlineWithCodes,
    heldLines: (holder, walk) => heldLines(holder, walk, searching),
    framesOf: (shown) => (stack ? stackFrames(shown) : ""),
    repeats: (cause) => stack && isError(cause),
  }).join("\n");
}

const ANSI = { dim: 2, red: 31, yellow: 33, cyan: 36 };

function inAnsi(style: Style, text: string): string {
  return `\x1b[${ANSI[style]}m${text}\x1b[0m`;
}
