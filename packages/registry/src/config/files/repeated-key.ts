import { lineAt } from "./decode.js";

/** A brace, or a string with the colon that makes it a key. */
const TOKEN = /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

/** The line at which valid JSON repeats a key of one object. `JSON.parse` would drop the first. */
export function lineOfRepeatedKey(json: string): number | undefined {
  const objects: Set<unknown>[] = [];
  for (const { 0: token, 1: text = "", 2: colon, index } of json.matchAll(TOKEN)) {
    if (token === "{") objects.push(new Set());
    else if (token === "}") objects.pop();
    else if (colon) {
      const key: unknown = JSON.parse(text);
      if (objects.at(-1)?.has(key)) return lineAt(json, index);
      objects.at(-1)?.add(key);
    }
  }
  return undefined;
}
