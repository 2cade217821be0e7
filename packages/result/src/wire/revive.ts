import { swapStackLimit } from "@muster/internal";
import { defineHidden } from "../errors/error-kind.js";
import { addCausesToStack } from "../errors/causes-in-stack.js";
import { KIND, REVIVED, TRACE } from "../inspect/brands.js";
import { read, readKeys, readLength, readText } from "../inspect/read.js";
import { ownStack } from "../inspect/stack-frames.js";
import { RESERVED } from "./serialized-error.js";

/** A class from `defineError`. */
export type ErrorKind = (abstract new (...args: never) => Error) & {
  readonly is: (value: unknown) => boolean;
};

const NATIVE = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** A native Error with the node's name, message and kind, of the nearest class that we know. */
export function createError(node: object, kinds: readonly ErrorKind[]): Error {
  const name = readText(node, "name") || "Error";
  const claimed = readText(node, "kind");
  // A kind that does not match the name would make `is` and `matchError` disagree.
  const kind = claimed.endsWith(`:${name}`) ? claimed : "";
  const known = kind
    ? kinds.find((candidate) => read(candidate.prototype, KIND) === kind)
    : NATIVE.find((candidate) => candidate.name === name);
  const nearest = readLength(read(node, "errors")) === undefined ? Error : AggregateError;

  const message = readText(node, "message");
  // Its stack will be the sender's, and capturing ours is most of the cost.
  const limit = swapStackLimit(0);
  const error = Reflect.construct(Error, [message], known ?? nearest) as Error;
  swapStackLimit(limit);
  if (!known) defineHidden(error, { name });
  if (!known && kind) {
    defineHidden(error, { [KIND]: kind, scope: kind.slice(0, -name.length - 1) || undefined });
  }
  return error;
}

/** Gives `error` the node's stack, code, help, data and fields, and marks it as revived. */
export function copyParts(
  node: object,
  error: Error,
  readError?: (node: unknown) => unknown,
): void {
  const stack = ownStack(node) || `${readText(error, "name")}: ${readText(error, "message")}`;
  defineHidden(error, { stack, [REVIVED]: true });
  // Its `stack` shows the causes as it did before it was sent, even if its class is not listed.
  const isOurs = readText(error, KIND).startsWith("muster:");
  if (TRACE in error || (isOurs && ("cause" in error || "errors" in error)))
    addCausesToStack(error, stack);
  const code = read(node, "code");
  addNew(error, "code", typeof code === "number" ? code : readText(node, "code") || undefined);
  addNew(error, "help", readText(node, "help") || undefined);
  addNew(error, "data", read(node, "data"));

  const fields = read(node, "fields");
  if (typeof fields !== "object") return;
  for (const key of readKeys(fields)) {
    const value = read(fields, key);
    if (RESERVED.includes(key)) continue;
    if (Object(value) !== value) addNew(error, key, value);
    else if (readText(value, "name")) addNew(error, key, readError?.(value));
  }
}

/** Never replaces a property that the error has or inherits, such as `__proto__` or a method. */
function addNew(error: Error, key: string, value: unknown): void {
  if (value !== undefined && !(key in error)) Reflect.set(error, key, value);
}
