import { lineFinder } from "./positions.js";

/** Where the common parsers keep the line: yaml, js-yaml, the TOML parsers and json5. */
interface ParserError {
  readonly linePos?: readonly { readonly line?: unknown }[];
  readonly mark?: { readonly line?: unknown };
  readonly line?: unknown;
  readonly lineNumber?: unknown;
}

/** The line at which the user's parser gave up, if that can be known. */
export function lineOfError(error: unknown, text: string): number | undefined {
  const { linePos, mark, line, lineNumber } = Object(error) as ParserError;
  const fromZero = typeof mark?.line === "number" ? mark.line + 1 : undefined;
  const position = offsetInMessage(error);
  const found = linePos?.[0]?.line ?? fromZero ?? line ?? lineNumber;
  if (Number.isSafeInteger(found)) return found as number;
  return position === undefined ? undefined : lineFinder(text)(position).line;
}

/** The offset that the message of a `JSON.parse` error names, if any. */
export function offsetInMessage(error: unknown): number | undefined {
  const { message } = Object(error) as Partial<Error>;
  const found = / JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(String(message));
  return found ? Number(found[1]) : undefined;
}

/** The yaml package names each cause with a constant, such as `TAB_AS_INDENT`, that quotes nothing. */
export function causeOf(error: unknown): string {
  const { name, code } = Object(error) as Record<string, unknown>;
  const isKnown = (name === "YAMLParseError" || name === "YAMLWarning") && typeof code === "string";
  return isKnown ? `: ${code.toLowerCase().replaceAll("_", " ")}` : "";
}
