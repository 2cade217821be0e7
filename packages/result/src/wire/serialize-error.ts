import { expectCount } from "@muster/internal";
import { OmittedError } from "../errors/built-in.js";
import { isMulti, KIND } from "../inspect/brands.js";
import { Budget, CIRCULAR, MAX_ERRORS, TRUNCATED } from "../inspect/budget.js";
import { clip, LONGEST_TEXT } from "../inspect/clip.js";
import { copyMembers } from "../inspect/copy-members.js";
import { weightOf } from "../inspect/failure.js";
import type { Json, Limits } from "../inspect/fields.js";
import { maskText } from "../inspect/mask-text.js";
import { causeOf, membersOf, type Members } from "../inspect/members.js";
import { isError, read, readText } from "../inspect/read.js";
import { secretKeys } from "../inspect/redact.js";
import { maskStack, ownStack, stackFrames } from "../inspect/stack-frames.js";
import { toJson } from "../inspect/to-json.js";
import type { SerializedError, SerializedNode } from "./serialized-error.js";
import { writeFields } from "./write-fields.js";

/** Options for {@link serializeError}. */
export interface SerializeErrorOptions {
  /** Include stack traces. Default `true`. */
  stack?: boolean | undefined;
  /**
   * More keys to mask, as whole names in any letter case. `false` masks nothing, not even the
   * password in a URL.
   */
  redact?: readonly string[] | false | undefined;
  /** How many causes and members to write, from 0; the rest are counted. Default 2,000. */
  maxErrors?: number | undefined;
}

/**
 * Writes any thrown value as JSON-safe data of limited size, with its secrets masked. Use it for
 * logs, queues and workers, and as pino's `err` serializer. Every later release can read what it
 * writes, with `deserializeError`. No value makes it throw.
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
  return {
    format: 1,
    ...toNode(error, { stack, isSecret, budget, ancestors: [], dataAncestors: [] }),
  };
}

interface WriteState extends Limits {
  stack: boolean;
  /** The errors that hold the one being written. */
  ancestors: unknown[];
  /** The objects and lists of data that hold it. */
  dataAncestors: unknown[];
}

function toNode(error: unknown, state: WriteState): SerializedNode {
  if (!isError(error)) {
    const value = dataOf({ "": error }, "", state);
    return value === undefined ? {} : { value };
  }
  if (state.ancestors.includes(error)) return { value: CIRCULAR };
  const inner = { ...state, ancestors: [...state.ancestors, error] };
  const node = ownParts(error, inner);
  const cause = causeOf(error);
  if (cause !== undefined) node.cause = childNode(cause, inner);
  const members = membersOf(error);
  return members ? Object.assign(node, memberParts(members, isMulti(error), inner)) : node;
}

function childNode(error: unknown, state: WriteState): SerializedNode {
  return state.budget.takeError(state.ancestors.length)
    ? toNode(error, state)
    : { value: TRUNCATED };
}

function dataOf(holder: object, key: string, state: WriteState): Json | undefined {
  const { budget, isSecret } = state;
  // A node is JSON, but the compiler cannot see that from an interface.
  const writeError = (error: Error, dataAncestors: unknown[]): Json =>
    childNode(error, { ...state, dataAncestors }) as Json;
  return toJson(holder, key, { budget, isSecret, writeError }, state.dataAncestors);
}

function ownParts(error: Error, state: WriteState): SerializedNode {
  const { budget } = state;
  const text = (key: PropertyKey): string => budget.text(readText(error, key));
  const node: SerializedNode = { name: text("name") || "Error", message: text("message") };
  const kind = text(KIND);
  if (kind) node.kind = kind;
  const code = read(error, "code");
  if (typeof code === "number" && Number.isFinite(code)) node.code = code;
  else if (typeof code === "string" && code) node.code = budget.text(code);
  const stack = state.stack ? ownStack(error) : "";
  if (stack && stackFrames(error, stack)) {
    const mask = (part: string): string => maskText(part, LONGEST_TEXT, state.isSecret);
    // JSON escapes the message by itself.
    const masked = maskStack(stack, error, mask, (message) => message);
    node.stack = budget.spend(clip(masked, LONGEST_TEXT));
  }
  const help = text("help");
  if (help) node.help = help;
  // An OmittedError's count is part of its aggregate's, so no limit may cut it.
  const data = OmittedError.is(error) ? { count: weightOf(error) } : dataOf(error, "data", state);
  if (data !== undefined) node.data = data;
  const fields = writeFields(error, state, (held) => childNode(held, state) as Json);
  if (fields) node.fields = fields;
  return node;
}

function memberParts(members: Members, hasPaths: boolean, state: WriteState): SerializedNode {
  const { budget, ancestors } = state;
  const { count } = members;
  const [failures, left] = copyMembers(members, budget, ancestors.length, (error) =>
    toNode(error, state),
  );
  const isCut = failures.length < members.length;
  if (isCut) failures.push({ path: [], error: ownParts(new OmittedError({ count: left }), state) });
  if (hasPaths || failures[0]?.path.length) return { count, failures };
  const errors = failures.map(({ error }) => error);
  return isCut ? { count, errors } : { errors };
}
