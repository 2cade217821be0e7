import { safely } from "@muster/internal";
import { err, ok, type Result } from "neverthrow";
import { offsetInMessage } from "./parser-error.js";
import { faultAt, toParsed, type Fault, type Parsed } from "./parsed.js";
import { firstWhere, type Offsets } from "./positions.js";

/** In valid JSON: a string, with the colon that makes it a key; a bracket; or any other value. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\]]|[^\s,{}[\]]+/g;

/** The options in JSON text, with the offset of each. `help` is shown if the text is not JSON. */
export function parseJsonFile(text: string, help: string): Result<Parsed, Fault> {
  const value = safely((): unknown => JSON.parse(text));
  if (value === undefined) {
    return err(faultAt(text, offsetOfMistake(text), { what: "is not valid JSON", help }));
  }
  return findOffsets(text).andThen((offsets) => toParsed(value, offsets));
}

/** Also refuses a key that one object has twice, since `JSON.parse` would drop the first. */
function findOffsets(json: string): Result<Offsets | undefined, Fault> {
  const top = new Map<string, Offsets>();
  const open: Map<string, Offsets>[] = [];
  let key: { name: string; offset: number } | undefined;
  for (const { 0: token, 1: quoted = "", 2: colon, index } of json.matchAll(TOKEN)) {
    const siblings = open.at(-1) ?? top;
    if (token === "}" || token === "]") open.pop();
    else if (colon) {
      key = { name: JSON.parse(quoted) as string, offset: index };
      if (siblings.has(key.name)) return err(faultAt(json, index, { what: "repeats a key" }));
    } else {
      const children = token === "{" || token === "[" ? new Map<string, Offsets>() : undefined;
      const keyOrIndex = key?.name ?? String(siblings.size);
      siblings.set(keyOrIndex, { key: key?.offset, value: index, children });
      if (children) open.push(children);
      key = undefined;
    }
  }
  return ok(top.get("0"));
}

/**
 * `JSON.parse` gives no position for the commonest mistakes. So this looks for the first character
 * after which the text is wrong, and not only unfinished.
 */
function offsetOfMistake(text: string): number {
  return firstWhere(text.trimEnd().length, (last) => !couldBeginJson(text.slice(0, last + 1)));
}

function couldBeginJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const isCutShort = (error as Error).message.startsWith("Unexpected end");
    return isCutShort || (offsetInMessage(error) ?? 0) >= text.length;
  }
}
