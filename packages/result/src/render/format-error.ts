import { expectCount } from "@muster/internal";
import { isError } from "../inspect/read.js";
import { stackFrames } from "../inspect/stack-frames.js";
import { headlineWithCodes } from "./codes.js";
import { heldBranches } from "./held-branches.js";
import type { Paint } from "./layout.js";
import { drawTree } from "./tree.js";

/** Options for {@link formatError}. */
export interface FormatErrorOptions {
  /** Show each error's stack frames. Default `false`. */
  stack?: boolean | undefined;
  /** Use ANSI colours. Default `false`. */
  color?: boolean | undefined;
  /** How many different failures to show of each aggregate; the rest are counted. Default 50. */
  maxShown?: number | undefined;
}

/**
 * Shows any thrown value as a tree for people to read. Each failure has its path, source, help and
 * causes, and the `code` or HTTP status that its message lacks. Errors in its `data` and fields are
 * shown under it. An object that is not an Error shows its `message`, or else its primitive fields.
 *
 * Failures with the same text are grouped. Secrets are masked, and control characters are escaped,
 * so data cannot forge a line. No value makes it throw. The layout may change: do not parse it.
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
  return drawTree(error, {
    paint: color ? inAnsi : undefined,
    maxShown,
    maxPaths: 3,
    firstLine: headlineWithCodes,
    heldBy: heldBranches(maxShown, stack),
    framesOf: (shown) => (stack ? stackFrames(shown) : ""),
    repeatsCause: (cause) => stack && isError(cause),
  }).join("\n");
}

const ANSI = { dim: 2, red: 31, yellow: 33, cyan: 36 };

const inAnsi: Paint = (style, text) => `\x1b[${ANSI[style]}m${text}\x1b[0m`;
