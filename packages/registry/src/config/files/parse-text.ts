import { isPlainObject } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { describeKind } from "../../options/describe-kind.js";
import { settle } from "../../waiting/settle.js";
import { lineOfError } from "./line-of-error.js";
import type { Fault } from "./read-bytes.js";
import { lineOfRepeatedKey } from "./repeated-key.js";

/** White space, and the comments of YAML, TOML, INI and JSON5, up to the first thing that is neither. */
const LEADING_COMMENTS = /\s+|(?:#|;|\/\/).*|\/\*[^]*?\*\//gy;

/** The options in a file's text. What a parser throws is dropped, since it may quote a secret. */
export async function parseText(
  text: string,
  parse: (text: string) => unknown,
): Promise<Result<object, Fault>> {
  // Parsers differ over a file with nothing in it, and several throw.
  if (!text.replace(LEADING_COMMENTS, "")) return ok({});

  const parsed = await settle(() => parse(text));
  const isJson = parse === JSON.parse;
  if (parsed.isErr()) {
    const line = lineOfError(parsed.error, text, isJson);
    const what = isJson ? "is not valid JSON" : "could not be parsed";
    const help = isJson
      ? "JSON has no comments, trailing commas, NaN or unquoted text. For another format, give fileLayer a parse function."
      : "The parser's own message is left out, because it may quote a secret.";
    return err({ what: what + (line ? ` at line ${line}` : "") + causeOf(parsed.error), help });
  }

  const repeatedAt = isJson && lineOfRepeatedKey(text);
  if (repeatedAt) return err({ what: `repeats a key at line ${repeatedAt}` });

  const { value } = parsed;
  // YAML gives nothing for a document with only its `---`.
  if (value == null && /^(---|\.\.\.)/m.test(text)) return ok({});
  if (!isPlainObject(value)) {
    return err({
      what: `must hold an object of options by plugin name, got ${describeKind(value)}`,
    });
  }
  return ok({ ...value, $schema: undefined });
}

/** The yaml package names each cause with a constant, such as `TAB_AS_INDENT`, that quotes nothing. */
function causeOf(error: unknown): string {
  const { name, code } = Object(error) as Record<string, unknown>;
  const isKnown = (name === "YAMLParseError" || name === "YAMLWarning") && typeof code === "string";
  return isKnown ? `: ${code.toLowerCase().replaceAll("_", " ")}` : "";
}
