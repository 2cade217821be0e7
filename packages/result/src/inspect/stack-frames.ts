import { readText } from "./read.js";

/** An error's stack without the name and message that V8 puts first; "" if it captured none. */
export function stackFrames(error: unknown): string {
  const stack = readText(error, "stack");
  const message = `: ${readText(error, "message")}`;
  const header = stack.indexOf(message);
  const firstLineEnd = `${stack}\n`.indexOf("\n");
  if (message.length > 2 && header >= 0 && header < firstLineEnd) {
    return stack.slice(`${stack}\n`.indexOf("\n", header + message.length)).trim();
  }
  // The message is empty or has changed since. Firefox and Safari begin with a frame, `fn@file`.
  return stack.slice(/^\S*@/.test(stack) ? 0 : firstLineEnd).trim();
}
