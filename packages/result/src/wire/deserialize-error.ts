import { misuse } from "@muster/internal";
import { weightOf } from "../inspect/failure.js";
import type { Failure } from "../inspect/failure.js";
import { multiErrorOf } from "../errors/multi-error.js";
import { OmittedError } from "../errors/built-in.js";
import { defineHidden } from "../errors/error-kind.js";
import { KIND } from "../inspect/brands.js";
import { Budget, CIRCULAR, MAX_DEPTH, TRUNCATED } from "../inspect/budget.js";
import { errorsOf, failuresIn } from "../inspect/members.js";
import type { Members } from "../inspect/members.js";
import { read, readKeys, readLength, readText } from "../inspect/read.js";
import { nothingIsSecret } from "../inspect/redact.js";
import { copyParts, createError } from "./revive.js";
import type { ErrorKind } from "./revive.js";

/** More than fit in what `serializeError` writes, so that all it wrote is read. */
const MOST_ERRORS = 100_000;

/**
 * Real Errors from what `serializeError` wrote, or the plain value if it was none. Those whose
 * class is among `kinds` are its instances again, though its constructor does not run.
 *
 * The input is not trusted: no value makes this throw, `toProblem` never shows the outcome, and
 * its `data` is whatever the sender wrote.
 */
export function deserializeError(json: unknown, kinds: readonly ErrorKind[] = []): unknown {
  return fromNode(json, { kinds: checkKinds(kinds), above: [], left: { errors: MOST_ERRORS } });
}

/** Throws a TypeError unless `kinds` is a list of classes from `defineError`. */
export function checkKinds(kinds: readonly ErrorKind[]): readonly ErrorKind[] {
  const given: unknown = kinds;
  if (!Array.isArray(given) || !given.every((kind) => read(read(kind, "prototype"), KIND))) {
    throw misuse("kinds", "an array of classes from defineError", kinds);
  }
  return kinds;
}

interface Walk {
  kinds: readonly ErrorKind[];
  /** The nodes that hold the one being read. */
  above: unknown[];
  left: { errors: number };
}

function fromNode(node: unknown, walk: Walk): unknown {
  if (typeof node !== "object" || !node || readLength(node) !== undefined) return node;
  if (typeof (read(node, "name") ?? read(node, "message")) !== "string") return plainValue(node);
  if (walk.above.includes(node)) return CIRCULAR;

  const inner = { ...walk, above: [...walk.above, node] };
  const error = multiErrorFrom(node, inner) ?? createError(node, walk.kinds);
  const cause = read(node, "cause");
  const readChild = (child: unknown): unknown =>
    hasRoom(inner) ? fromNode(child, inner) : TRUNCATED;
  if (cause !== undefined) defineHidden(error, { cause: readChild(cause) });
  const errors = "failures" in error ? undefined : errorsFrom(node, inner);
  if (errors) defineHidden(error, { errors });
  copyParts(node, error, readChild);
  return error;
}

/** The `errors` of an aggregate that is not a `MultiError`: a list, or a record if they had keys. */
function errorsFrom(node: object, walk: Walk): object | undefined {
  const list = errorsOf(read(node, "errors"));
  if (list) return failuresFrom(list, walk).map(({ error }) => error);
  const keyed = failuresIn(node, read(node, "count"));
  if (!keyed?.length) return undefined;
  // Only the OmittedError that ends a cut record has no key.
  const entries = failuresFrom(keyed, walk).map(({ path, error }) => [path[0] ?? "…", error]);
  return Object.fromEntries(entries) as object;
}

/** JSON drops an undefined `value`, which leaves an empty node. Any other object is not ours. */
function plainValue(node: object): unknown {
  const keys = readKeys(node);
  const isOurs = keys.length === 0 || keys.includes("value") || keys.includes("format");
  return isOurs ? read(node, "value") : node;
}

function multiErrorFrom(node: object, walk: Walk): Error | undefined {
  if (readText(node, "name") !== "MultiError") return undefined;
  const members = failuresIn(node, read(node, "count"));
  return members && multiErrorOf(failuresFrom(members, walk));
}

function failuresFrom(members: Members, walk: Walk): Failure[] {
  const failures: Failure[] = [];
  let count = members.count;
  while (failures.length < members.length && hasRoom(walk)) {
    const { path, source, at, error: node } = members.at(failures.length);
    const error = fromNode(node, walk);
    failures.push({
      path: new Budget(0, nothingIsSecret).path(path),
      error,
      ...(source && { source }),
      ...(at && { at }),
    });
    count -= weightOf(error);
  }
  if (count > 0) failures.push({ path: [], error: new OmittedError({ count }) });
  return failures;
}

/** One level more than the writer has, for the mark that it leaves at its deepest. */
function hasRoom({ above, left }: Walk): boolean {
  return above.length <= MAX_DEPTH && left.errors-- > 0;
}
