import { clip } from "../inspect/clip.js";
import { describe } from "../inspect/describe.js";
import type { Failure } from "../inspect/failure.js";
import { maskText } from "../inspect/mask-text.js";
import { formatPath } from "../render/format-path.js";
import { escapeControls } from "../render/text.js";

/** The first `most` failures as one short line, which is the message of a `MultiError`. */
export function summarize(failures: Failure[], most: number): string {
  const texts = failures.slice(0, most).map(({ path, error }) => {
    const message = clip(escapeControls(maskText(describe(error), 100)), 100);
    return path.length > 0 ? `${clip(formatPath(path), 50)}: ${message}` : message;
  });
  return texts.join("; ") + (failures.length > most ? "; …" : "");
}
