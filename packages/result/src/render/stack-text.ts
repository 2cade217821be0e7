import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { drawTree } from "./tree.js";

/**
 * What Sentry takes for a frame: `at ` anywhere in a line, or in a browser a URL or a file name.
 */
const LOOKS_LIKE_FRAME = /at |[@/]|\.js|bundle/;

/** What an error adds to its `stack`: the tree under it, without frames, after a line break. */
export function stackText(error: unknown): string {
  let text = "";
  // If the text is too long, show fewer members of each aggregate. Cutting the text would lose the
  // later branches and the counts.
  for (const maxShown of [Infinity, 100, 25, 5]) {
    const [, ...lines] = drawTree(error, { maxShown, maxLength: 1000, maxBytes: 400_000 });
    text = lines.map((line) => `\n${markAsMessage(line)}`).join("");
    if (text.length <= LONGEST_TEXT) return text;
  }
  return `${clip(text, LONGEST_TEXT - 2).replace(/\n.*$/, "")}\n…`;
}

/** Stack parsers skip a line that has "Error: ". The message is unchanged, so a search finds it. */
function markAsMessage(line: string): string {
  if (!LOOKS_LIKE_FRAME.test(line) || line.slice(0, 1000).includes("Error: ")) return line;
  return line.replace(/^[│├└─ ]*(caused by: )?/, "$&Error: ");
}
