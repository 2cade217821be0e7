import { err, ok, type Result } from "neverthrow";
import { parseDocument, type ErrorCode, type YAMLError } from "yaml";
import { EMPTY_FILE, faultAt, toParsed, type Fault, type Parsed } from "../files/parsed.js";
import { readNodes, type Refuse } from "./read-nodes.js";

const PARSE_OPTIONS = {
  // The package's check takes quadratic time, so `readNodes` looks for repeated keys.
  uniqueKeys: false,
  prettyErrors: false,
  // "silent" would also hide the error for a second document.
  logLevel: "error",
} as const;

/** The cause and the help for the commonest mistakes. Any other is named by its code. */
const REFUSALS: Partial<Record<ErrorCode, [cause: string, help: string]>> = {
  TAG_RESOLVE_FAILED: ["unknown tag", "Put text that starts with ! in quotes."],
  MULTIPLE_DOCS: ["a second document", "Give each document a file and a layer."],
  BAD_DQ_ESCAPE: ["an unknown escape", "Put text that has a backslash in single quotes."],
  MISSING_CHAR: ["missing character", "Close each quote, and put a space after each key's colon."],
  BAD_SCALAR_START: ["a reserved character", "Put text that starts with @, % or ` in quotes."],
  BLOCK_AS_IMPLICIT_KEY: [
    "a key inside a value",
    'Check the indent. Put text with ": " in quotes.',
  ],
  MULTILINE_IMPLICIT_KEY: ["a line without a key", "A key ends in a colon and an ordinary space."],
  TAB_AS_INDENT: ["tab as indent", "Indent with spaces."],
};

/** The options in YAML text, with the offset of each. The parser's messages may quote a secret. */
export function parseYaml(text: string): Result<Parsed, Fault> {
  let fault: Fault | undefined;
  const refuse: Refuse = (offset, cause, help) => {
    fault ??= faultAt(text, offset, { what: "is not valid YAML", help }, cause);
  };
  const { contents, errors, warnings } = parseDocument(text, PARSE_OPTIONS);
  const [first] = [...errors, ...warnings].sort((a, b) => a.pos[0] - b.pos[0]);
  if (first) refuse(...explain(first, text));
  const root = readNodes(first ? null : contents, refuse);
  if (fault) return err(fault);
  return root.value === undefined ? ok(EMPTY_FILE) : toParsed(root.data, root);
}

function explain({ code, pos: [start] }: YAMLError, text: string): Parameters<Refuse> {
  if (text.startsWith("${", start - 1)) {
    const help = 'Put it in quotes: { port: "${PORT}" }. It can still give a number.';
    return [start - 1, "a placeholder inside { } or [ ]", help];
  }
  const [cause, help] = REFUSALS[code] ?? [code.toLowerCase().replaceAll("_", " ")];
  // An error at the very end would be on a line that the file does not have.
  return [Math.min(start, text.trimEnd().length), cause, help];
}
