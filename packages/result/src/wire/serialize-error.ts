import { expectCount } from "@muster/internal";
import { OmittedError } from "../errors/built-in.js";
import { isMulti, KIND } from "../inspect/brands.js";
import { Budget, CIRCULAR, hasRoom, MAX_ERRORS, TRUNCATED } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { weightOf } from "../inspect/failure.js";
import type { Json, Limits } from "../inspect/fields.js";
import { causeOf, membersOf } from "../inspect/members.js";
import type { Members } from "../inspect/members.js";
import { isError, read, readText } from "../inspect/read.js";
import { secretKeys } from "../inspect/redact.js";
import { maskStack, ownStack, stackFrames } from "../inspect/stack-frames.js";
import { toJson } from "../inspect/to-json.js";
import type { SerializedError, SerializedNode } from "./serialized-error.js";
import { writeFields } from "./write-fields.js";

export interface SerializeErrorOptions {
  /** Include stack traces. Default `true`. */
  stack?: boolean | undefined;
  /** More keys to mask, or `false` to mask nothing, not even the password in a URL. */
  redact?: readonly string[] | false | undefined;
  /** How many causes and members to write, from 0; the rest are counted. Default 2,000. */
  maxErrors?: number | undefined;
}

/**
 * Any error as bounded, JSON-safe data with its secrets masked: for logs, queues and workers, and
 * as pino's `err` serializer. No value makes it throw.
 *
 * @example
 * serializeError(new RangeError("Too far"), { stack: false });
 * // { format: 1, name: "RangeError", message: "Too far" }
 */
export function serializeError(
  error: unknown,
  { stack = true, redact, maxErrors = MAX_ERRORS }: SerializeErrorOptions = {},
): SerializedError {
  expectCount("maxErrors", maxErrors, 0);
  const isSecret = secretKeys(redact);
  const budget = new Budget(maxErrors, isSecret);
  return { format: 1, ...toNode(error, { stack, isSecret, budget, above: [], around: [] }) };
}

interface Walk extends Limits {
  stack: boolean;
  /** The errors that hold the one being written. */
  above: unknown[];
  /** The objects and lists of data that hold it. */
  around: unknown[];
}

function toNode(error: unknown, walk: Walk): SerializedNode {
  if (!isError(error)) {
    const value = dataOf({ "": error }, "", walk);
    return value === undefined ? {} : { value };
  }
  if (walk.above.includes(error)) return { value: CIRCULAR };
  const inner = { ...walk, above: [...walk.above, error] };
  const node = ownParts(error, inner);
  const cause = causeOf(error);
  if (cause !== undefined) node.cause = branch(cause, inner);
  const members = membersOf(error);
  return members ? Object.assign(node, memberParts(members, isMulti(error), inner)) : node;
}

function branch(error: unknown, walk: Walk): SerializedNode {
  return hasRoom(walk) ? toNode(error, walk) : { value: TRUNCATED };
}

function dataOf(holder: object, key: string, walk: Walk): Json | undefined {
  const { budget, isSecret } = walk;
  // A node is JSON, which its interface cannot tell the compiler.
  const writeError = (error: Error, around: unknown[]): Json =>
    branch(error, { ...walk, around }) as Json;
  return toJson(holder, key, { budget, isSecret, writeError }, walk.around);
}

function ownParts(error: Error, walk: Walk): SerializedNode {
  const { budget } = walk;
  const text = (key: PropertyKey): string => budget.text(readText(error, key));
  const node: SerializedNode = { name: text("name") || "Error", message: text("message") };
  const kind = text(KIND);
  if (kind) node.kind = kind;
  const code = read(error, "code");
  if (typeof code === "number" && Number.isFinite(code)) node.code = code;
  else if (typeof code === "string" && code) node.code = budget.text(code);
  const stack = walk.stack ? ownStack(error) : "";
  if (stack && stackFrames(error, stack)) {
    node.stack = budget.spend(clip(maskStack(stack, error, walk.isSecret), LONGEST_TEXT));
  }
  const help = text("help");
  if (help) node.help = help;
  // An OmittedError's count is part of its aggregate's, so no limit may cut it.
  const data = OmittedError.is(error) ? { count: weightOf(error) } : dataOf(error, "data", walk);
  if (data !== undefined) node.data = data;
  const fields = writeFields(error, walk, (held) => branch(held, walk) as Json);
  if (fields) node.fields = fields;
  return node;
}

function memberParts(members: Members, hasPaths: boolean, walk: Walk): SerializedNode {
  const failures: NonNullable<SerializedNode["failures"]> = [];
  const { count } = members;
  let left = count;
  while (failures.length < members.length && hasRoom(walk)) {
    const { path, error, source, at } = members.at(failures.length);
    failures.push({
      path: walk.budget.path(path),
      error: toNode(error, walk),
      ...(source && { source: walk.budget.text(source) }),
      ...(at && { at: { ...at, file: walk.budget.text(at.file) } }),
    });
    left -= weightOf(error);
  }
  const isCut = failures.length < members.length;
  if (isCut) failures.push({ path: [], error: ownParts(new OmittedError({ count: left }), walk) });
  if (hasPaths || failures[0]?.path.length) return { count, failures };
  const errors = failures.map(({ error }) => error);
  return isCut ? { count, errors } : { errors };
}
