import type { Path } from "../aggregate/failure.js";
import { describe } from "../inspect/describe.js";
import { read, readLength } from "../inspect/read.js";
import { clip, escapeControls, LONGEST_TEXT } from "./text.js";

/**
 * A path as it would be written in code, with control characters escaped.
 *
 * @example
 * formatPath(["rows", 3, "age"]); // rows[3].age
 * formatPath(["headers", "content-type"]); // headers["content-type"]
 */
export function formatPath(path: Path): string {
  const length = readLength(path) ?? 0;
  let text = "";
  for (let index = 0; index < length && text.length <= LONGEST_TEXT; index++) {
    const key = read(path, index);
    if (typeof key !== "string") text += `[${describe(key)}]`;
    else if (/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(key)) text += text ? `.${key}` : key;
    else text += `[${JSON.stringify(clip(key, LONGEST_TEXT))}]`;
  }
  return clip(escapeControls(text), LONGEST_TEXT);
}
