import { err, ok, type Result } from "neverthrow";
import { faultAt, type Fault } from "./parsed.js";

/** The text of UTF-8 or UTF-16 bytes, without a byte-order mark and with every line ending in `\n`. */
export function decode(bytes: Buffer): Result<string, Fault> {
  const encoding = encodingOf(bytes);
  const help = "Save it as UTF-8.";
  try {
    const text = tidy(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    // No config holds a NUL. UTF-32 and most binary formats do.
    if (text.includes("\0")) return err({ what: "is not UTF-8 or UTF-16 text", help });
    return ok(text.endsWith("\n") ? text : `${text}\n`);
  } catch {
    const text = tidy(new TextDecoder(encoding).decode(bytes));
    const what = "has bytes that are not Unicode text";
    return err(faultAt(text, text.indexOf("\uFFFD"), { what, help }));
  }
}

/** Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}

function tidy(text: string): string {
  return text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
}
