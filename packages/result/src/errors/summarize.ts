import { clip } from "../inspect/clip.js";
import { describe } from "../inspect/describe.js";
import type { Failure } from "../inspect/failure.js";
import { maskText } from "../inspect/mask-text.js";
import { formatPath } from "../render/format-path.js";
import { counted, escapeControls } from "../render/text.js";

/** The message of a `MultiError`: one short line with the count and the first three failures. */
export function summarize(failures: Failure[], count: number): string {
  let text = `${counted(count, "error")}: `;
  failures.slice(0, 3).forEach(({ path, error }, index) => {
    if (index > 0) text += "; ";
    if (path.length > 0) text += `${clip(formatPath(path), 50)}: `;
    text += clip(escapeControls(maskText(describe(error), 100)), 100);
  });
  return failures.length > 3 ? `${text}; …` : text;
}
