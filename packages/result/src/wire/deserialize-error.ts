import { misuse } from "@muster/internal";
import { weightOf, type Failure } from "../inspect/failure.js";
import { multiErrorOf } from "../errors/multi-error.js";
import { OmittedError } from "../errors/built-in.js";
import { defineHidden } from "../errors/error-kind.js";
import { KIND } from "../inspect/brands.js";
import { Budget, CIRCULAR, TRUNCATED } from "../inspect/budget.js";
import { copyMembers } from "../inspect/copy-members.js";
import { errorsOf, failuresIn, type Members } from "../inspect/members.js";
import { read, readKeys, readLength, readText } from "../inspect/read.js";
import { nothingIsSecret } from "../inspect/redact.js";
import { copyParts, createError, type ErrorKind } from "./revive.js";

/** More errors than fit in `serializeError`'s 4 MB, so that everything it wrote is read. */
const MAX_ERRORS_READ = 100_000;
/** Room for that many errors and their paths. */
const MAX_BYTES_READ = 8_000_000;

/**
 * Turns what `serializeError` wrote back into real Errors, or into the plain value if it was not
 * one. Errors whose class is native or among `kinds` are its instances again, though its
 * constructor does not run. It takes the parsed object: a string is returned as it is.
 *
 * The input is not trusted. No value makes this throw, set a prototype or shadow a method, and
 * `toProblem` never shows the result. `data` is whatever the sender wrote. It reads at most 100,000
 * errors.
 *
 * @example
 * const error = deserializeError(JSON.parse(text), [NotFound]);
 * if (error instanceof NotFound) console.log(error.data.id);
 */
export function deserializeError(json: unknown, kinds: readonly ErrorKind[] = []): unknown {
  const budget = new Budget(MAX_ERRORS_READ, nothingIsSecret, MAX_BYTES_READ);
  return fromNode(json, { kinds: checkKinds(kinds), ancestors: [], budget });
}

/** Throws a TypeError unless `kinds` is a list of classes from `defineError`. */
export function checkKinds(kinds: readonly ErrorKind[]): readonly ErrorKind[] {
  const given: unknown = kinds;
  if (!Array.isArray(given) || !given.every((kind) => read(read(kind, "prototype"), KIND))) {
    throw misuse("kinds", "an array of classes from defineError", kinds);
  }
  return kinds;
}

interface ReadState {
  kinds: readonly ErrorKind[];
  /** The nodes that hold the one being read. */
  ancestors: unknown[];
  budget: Budget;
}

function fromNode(node: unknown, state: ReadState): unknown {
  if (typeof node !== "object" || !node || readLength(node) !== undefined) return node;
  if (typeof (read(node, "name") ?? read(node, "message")) !== "string") return plainValue(node);
  if (state.ancestors.includes(node)) return CIRCULAR;

  // The node's own depth allows one level more than the writer does, for the mark that it leaves.
  const depth = state.ancestors.length;
  const inner = { ...state, ancestors: [...state.ancestors, node] };
  const error = multiErrorFrom(node, inner) ?? createError(node, state.kinds);
  const cause = read(node, "cause");
  const readChild = (child: unknown): unknown =>
    state.budget.takeError(depth) ? fromNode(child, inner) : TRUNCATED;
  if (cause !== undefined) defineHidden(error, { cause: readChild(cause) });
  const errors = "failures" in error ? undefined : errorsFrom(node, inner);
  if (errors) defineHidden(error, { errors });
  copyParts(node, error, readChild);
  return error;
}

/** The `errors` of an aggregate that is not a `MultiError`: a list, or a record if they had keys. */
function errorsFrom(node: object, state: ReadState): object | undefined {
  const list = errorsOf(read(node, "errors"));
  if (list) return failuresFrom(list, state).map(({ error }) => error);
  const keyed = failuresIn(node);
  if (!keyed?.length) return undefined;
  // Only the OmittedError that ends a cut record has no key.
  const entries = failuresFrom(keyed, state).map(({ path, error }) => [path[0] ?? "…", error]);
  return Object.fromEntries(entries) as object;
}

/**
 * JSON drops an undefined `value`, which leaves an empty node. Other objects are returned as is.
 */
function plainValue(node: object): unknown {
  const keys = readKeys(node);
  const isNode = keys.length === 0 || keys.includes("value") || keys.includes("format");
  return isNode ? read(node, "value") : node;
}

function multiErrorFrom(node: object, state: ReadState): Error | undefined {
  if (readText(node, "name") !== "MultiError") return undefined;
  const members = failuresIn(node);
  return members && multiErrorOf(failuresFrom(members, state));
}

function failuresFrom(members: Members, state: ReadState): Failure[] {
  const depth = state.ancestors.length - 1;
  const [failures] = copyMembers(members, state.budget, depth, (node) => fromNode(node, state));
  const count = failures.reduce((left, { error }) => left - weightOf(error), members.count);
  if (count > 0) failures.push({ path: [], error: new OmittedError({ count }) });
  return failures;
}
