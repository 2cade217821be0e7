import { LoadError } from "./load-error.js";

/** Node puts the file and line of a syntax error above the stack trace, if it gives them at all. */
const PLACE = /^(?!SyntaxError)(?:file:\/\/)?(.+:\d+)\n/;
/** The first frame of a syntax error in an ES module. Node prints its place only if nobody catches it. */
const PLACE_IS_HIDDEN = /^.*\n.*node:internal\/modules\/esm/;

/**
 * The error for an import that threw `cause`, with help that leads to the broken file.
 * `command` imports the module in a process of its own.
 */
export function importFailure(
  module: string,
  cause: unknown,
  command = "node <the module's file>",
): LoadError {
  let help: string | undefined;
  try {
    const { name, message, stack = "" } = cause as Error;
    const [firstLine, ...requiredBy] = message.split(/(?:\nRequire stack:)?\n- /);
    if (name === "SyntaxError") {
      const place = PLACE.exec(stack)?.[1];
      if (place) help = `Look at ${place}.`;
      else if (PLACE_IS_HIDDEN.test(stack)) help = `To see the file and line, run: ${command}`;
    } else if (message.includes("\nRequire stack:")) {
      // A report gives a message one line, so the list moves to the help. The original is not changed.
      help = `It is required by ${requiredBy.join(", from ")}.`;
      cause = Object.assign(new Error(firstLine), cause, { stack });
    }
  } catch {
    // What was thrown is not an Error.
  }
  return new LoadError({ module, reason: "failed" }, { cause, help });
}
