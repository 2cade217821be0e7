// JSON as the built-in functions read and write it, except that nothing is rounded or dropped.
import { err, ok, type Result } from "neverthrow";
import { canonical, compareText, Decimal, toNumeric } from "./decimal.js";

const MAX_DEPTH = 100;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g;

/** Keeps long numbers as `Decimal`s, and refuses a repeated key. Bad syntax is a `SyntaxError`. */
export function parseJson(text: string): Result<unknown, Error> {
  try {
    JSON.parse(text); // Judges the syntax, so that `build` can pass over the punctuation.
    return ok(build(text.match(TOKEN)?.reverse() ?? [], 0));
  } catch (error) {
    return err(error as Error);
  }
}

/** Takes one value from the end of `tokens`. */
function build(tokens: string[], depth: number): unknown {
  const token = tokens.pop() ?? "";
  if (token.startsWith('"') && !token.includes("\\")) return token.slice(1, -1);
  if (token !== "[" && token !== "{") {
    return /^[-\d]/.test(token) ? toNumeric(token) : JSON.parse(token);
  }
  if (depth === MAX_DEPTH) throw new RangeError(`Nested more than ${MAX_DEPTH} levels deep`);
  const items: unknown[] = [];
  while (tokens.at(-1) !== "]" && tokens.at(-1) !== "}") items.push(build(tokens, depth + 1));
  if (tokens.pop() === "]") return items;

  const members = new Map<string, unknown>();
  for (let index = 0; index < items.length; index += 2) {
    const key = String(items[index]);
    if (members.has(key)) throw new Error(`The key ${toJson(key.slice(0, 60))} appears twice`);
    members.set(key, items[index + 1]);
  }
  return Object.fromEntries(members);
}

/**
 * `NaN` and the infinities become the strings that Table Schema has for them.
 * With `normalize`, equal values give the same text, whatever their key order or spelling.
 */
export function toJson(value: unknown, normalize = false): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint" || Number.isFinite(value)) return String(value);
  if (typeof value === "number") return `"${String(value).replace("Infinity", "INF")}"`;
  if (value instanceof Decimal) return normalize ? canonical(value) : value.text;
  if (Array.isArray(value)) return `[${value.map((item) => toJson(item, normalize)).join()}]`;
  if (!isObject(value) || typeof value.toJSON === "function") return JSON.stringify(value ?? null);
  const keys = normalize ? Object.keys(value).sort(compareText) : Object.keys(value);
  return `{${keys.map((key) => `${toJson(key)}:${toJson(value[key], normalize)}`).join()}}`;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return !Array.isArray(value) && !(value instanceof Decimal);
}

/** A cell that is JSON already, or text that holds JSON. */
export function asJson(cell: unknown): unknown {
  return typeof cell === "string" ? parseJson(cell).unwrapOr(undefined) : cell;
}
