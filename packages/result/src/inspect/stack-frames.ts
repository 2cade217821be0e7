import { hasBrand, safely } from "@muster/internal";
import { TRACE } from "./brands.js";
import { read, readText } from "./read.js";

/**
 * An error's `stack` without the causes that some of our errors add to it. Code that visits the
 * causes itself must read this one, or it would repeat them at each level.
 */
export function ownStack(error: unknown): string {
  const trace = read(error, TRACE);
  if (trace === undefined || isStackReplaced(error)) return readText(error, "stack");
  if (typeof trace === "string") return trace;
  const message = readText(error, "message");
  const header = (readText(error, "name") || "Error") + (message && `: ${message}`);
  const frames = readText(trace, "stack").replace(/^Error.*\n?/, "");
  return frames ? `${header}\n${frames}` : header;
}

/** Whether an assignment or `Error.captureStackTrace` has replaced our `stack` getter. */
function isStackReplaced(error: unknown): boolean {
  const own = safely(() => Object.getOwnPropertyDescriptor(error, "stack"));
  return own !== undefined && !hasBrand(read(own, "get"), TRACE);
}

/**
 * `stack` with its secrets masked, and its message passed through `escape`. The message is masked
 * apart, since some patterns match only at the start of a line, and the name stands before it.
 */
export function maskStack(
  stack: string,
  error: unknown,
  mask: (text: string) => string,
  escape: (text: string) => string,
): string {
  const message = readText(error, "message");
  const shown = escape(mask(message));
  const start = shown === message ? -1 : stack.indexOf(message);
  if (start < 0) return mask(stack);
  // Each part is clipped apart, so a long message does not push out the frames.
  return mask(stack.slice(0, start)) + shown + mask(stack.slice(start + message.length));
}

/** The frames in `stack`, without the name and message that V8 puts first; "" if it has none. */
export function stackFrames(error: unknown, stack = ownStack(error)): string {
  const message = `: ${readText(error, "message")}`;
  const start = stack.indexOf(message);
  const hasMessage = message.length > 2 && start >= 0 && !stack.slice(0, start).includes("\n");
  // Firefox and Safari begin with a frame, `fn@file`.
  if (!hasMessage && /^\S*@/.test(stack)) return stack.trim();
  // If the message is empty or has changed since, only the first line is known to be no frame.
  return stack
    .slice(hasMessage ? start + message.length : 0)
    .replace(/[^\n]*/, "")
    .trim();
}
