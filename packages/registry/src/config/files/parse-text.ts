import { isPlainObject } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { settle } from "../../waiting/settle.js";
import { causeOf, lineOfError } from "./parser-error.js";
import { parseJsonFile } from "./parse-json.js";
import { EMPTY_FILE, toParsed, type Fault, type Parsed } from "./parsed.js";

/** White space, and the comments of YAML, TOML, INI and JSON5, up to the first thing that is neither. */
const LEADING_COMMENTS = /\s+|(?:#|;|\/\/).*|\/\*[^]*?\*\//gy;

const NOT_JSON =
  "JSON has no comments, trailing commas, NaN or unquoted text. For another format, give fileLayer a parse function.";
const USE_YAML_LAYER = "fileLayer reads JSON. For YAML, use yamlLayer from @muster/registry/yaml.";

/** The options in a file's text. What a parser throws is dropped, since it may quote a secret. */
export async function parseText(
  file: string,
  text: string,
  parse: (text: string) => unknown,
): Promise<Result<Parsed, Fault>> {
  const isOnlyComments = !text.replace(LEADING_COMMENTS, "");
  const isJson = parse === JSON.parse;
  if (isJson ? isOnlyComments : !text.trim()) return ok(EMPTY_FILE);
  if (isJson) return parseJsonFile(text, /\.ya?ml$/i.test(file) ? USE_YAML_LAYER : NOT_JSON);

  const parsed = await settle(() => parse(text));
  // Parsers differ over a file of comments, and several throw. But it may be a secret such as `#k9`.
  if (isOnlyComments && !isPlainObject(parsed.unwrapOr(undefined))) return ok(EMPTY_FILE);
  if (parsed.isErr()) {
    const line = lineOfError(parsed.error, text);
    return err({
      what: `could not be parsed${line ? ` at line ${line}` : ""}${causeOf(parsed.error)}`,
      help: "The parser's own message is left out, because it may quote a secret.",
    });
  }
  // YAML gives nothing for a document with only its `---`.
  if (parsed.value == null && /^(---|\.\.\.)/m.test(text)) return ok(EMPTY_FILE);
  return toParsed(parsed.value);
}
