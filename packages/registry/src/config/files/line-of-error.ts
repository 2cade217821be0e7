import { lineAt } from "./decode.js";

/** Where the common parsers keep the line: yaml, js-yaml, the TOML parsers and json5. */
interface ParserError {
  readonly linePos?: readonly { readonly line?: unknown }[];
  readonly mark?: { readonly line?: unknown };
  readonly line?: unknown;
  readonly lineNumber?: unknown;
}

/** The line at which a parser gave up, if that can be known. */
export function lineOfError(error: unknown, text: string, isJson: boolean): number | undefined {
  if (isJson) return lineOfJsonError(text);
  const { linePos, mark, line, lineNumber } = Object(error) as ParserError;
  const fromZero = typeof mark?.line === "number" ? mark.line + 1 : undefined;
  const position = positionOf(error);
  const found = linePos?.[0]?.line ?? fromZero ?? line ?? lineNumber;
  if (Number.isSafeInteger(found)) return found as number;
  return position === undefined ? undefined : lineAt(text, position);
}

/**
 * `JSON.parse` tells no position for the commonest mistakes. So this looks for the first line after
 * which the text is wrong, and not merely unfinished.
 */
function lineOfJsonError(text: string): number {
  const lines = text.trimEnd().split("\n");
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (couldBeginJson(`${lines.slice(0, middle).join("\n")}\n`)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function couldBeginJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const isCutShort = (error as Error).message.startsWith("Unexpected end");
    return isCutShort || (positionOf(error) ?? 0) >= text.length;
  }
}

function positionOf(error: unknown): number | undefined {
  const { message } = Object(error) as Partial<Error>;
  const found = / JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(String(message));
  return found ? Number(found[1]) : undefined;
}
