import { failuresOf, MultiError, serializeError } from "@muster/result";
import { flatten, messageOf, type Exception } from "../exceptions/flatten.js";
import type { SentryException } from "./sentry-shapes.js";

/** An exception, and whether Sentry had listed it too. */
export type Listed = Exception & { readonly isFromSentry?: boolean };

/** The error that a captured value stands for. Like Sentry, it looks inside `{ error }` and an Err. */
export function errorIn(captured: unknown): unknown {
  if (typeof captured !== "object" || captured === null || isError(captured)) return captured;
  if (Array.isArray(captured)) {
    return captured.length > 0 ? new MultiError(failuresOf(captured)) : captured;
  }
  // An ErrorEvent's `error` is not an own property.
  const error = read(captured, "error");
  if (typeof read(captured, "isErr") === "function" && error !== undefined) return errorIn(error);
  const values = Object.keys(captured).map((key) => read(captured, key));
  return [...values, error].find(isError) ?? captured;
}

/**
 * The error with up to `maxErrors` of its causes and members, masked. Then the errors that only
 * Sentry found, which it lists in `theirs`: under a custom `key`, or in a `SuppressedError`.
 */
export function listExceptions(
  error: unknown,
  theirs: SentryException[],
  maxErrors: number,
): Listed[] {
  const listed: Listed[] = [];

  function append(value: unknown, parent: Exception["parent"]): number {
    const start = listed.length;
    for (const it of flatten(serializeError(value, { maxErrors }))) {
      const moved = it.parent && { ...it.parent, index: it.parent.index + start };
      listed.push({ ...it, parent: moved ?? parent });
    }
    return start;
  }

  /** Keeps what Sentry added to the message, such as the host of a `fetch` that failed. */
  function merge(index: number, value: unknown, their: SentryException): void {
    const ours = listed[index];
    if (!ours || !isError(value)) return;
    const own = read(value, "message");
    const isLonger =
      their.value !== own && (typeof own !== "string" || their.value?.startsWith(own));
    const message =
      isLonger && !ours.isGroup ? messageOf(serializeError(their.value)) : ours.message;
    listed[index] = { ...ours, message, isFromSentry: true };
  }

  // Sentry lists a parent after its children, and the outermost error last.
  const [outermost, ...linked] = [...theirs].reverse();
  append(error, undefined);
  if (outermost) merge(0, error, outermost);

  const byId = new Map([[0, { index: 0, value: error }]]);
  for (const their of linked) {
    const { source = "", parent_id = -1, exception_id = -1 } = their.mechanism ?? {};
    const parent = byId.get(parent_id);
    if (!parent) continue;
    const position = /^errors\[(\d+)\]$/.exec(source)?.[1];
    const value = position
      ? read(read(parent.value, "errors"), position)
      : read(parent.value, source);
    let index = listed.findIndex(
      (it) => it.parent?.index === parent.index && it.parent.property === source,
    );
    // A member that is missing did not fit, and is counted already.
    if (index < 0 && position) continue;
    if (index < 0) index = append(value, { index: parent.index, property: source });
    merge(index, value, their);
    byId.set(exception_id, { index, value });
  }
  return listed;
}

function isError(value: unknown): boolean {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

function read(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown>)[key];
  } catch {
    return undefined;
  }
}
