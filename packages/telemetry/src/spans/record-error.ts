import { failuresOf, formatPath, MultiError, serializeError } from "@muster/result";
import type { Failure, SerializedNode } from "@muster/result";
import { SpanStatusCode, type Span } from "@opentelemetry/api";
import { flatten, formatAt, messageOf, placeOf } from "../exceptions/flatten.js";

/** Well under the SDK's default of 128 events a span, after which it drops the oldest. */
const MOST_EVENTS = 50;

/**
 * Marks a span as failed, with a masked `exception` event for each of the first 50 of
 * `failuresOf(error)`. `span.recordException` would make one event of them all, and mask nothing.
 * It does not end the span, and no error makes it throw.
 *
 * The span gets the status `ERROR` and these attributes:
 *
 * - `error.type`: the error's name, or `_OTHER` for a value that is not an Error.
 * - `muster.omitted`: how many failures there were after the first 50.
 *
 * Each event has `exception.type`, `exception.message`, `exception.stacktrace` (with its causes) and
 * `muster.path`. If the failure has them, it also has `muster.source` and `muster.at`, which is a
 * position in a file such as `shop.yaml:4:13`.
 *
 * @example
 * if (saved.isErr()) recordError(span, saved.error);
 */
export function recordError(span: Span, error: unknown): void {
  if (span.isRecording()) recordFailures(span, error, failuresOf(error));
}

/** Marks the span as failed with `error`, and adds an event for each of `failures`. */
export function recordFailures(span: Span, error: unknown, failures: Failure[]): void {
  const whole = serializeError(error, { stack: false, maxErrors: 3 });
  span.setAttribute("error.type", whole.name ?? "_OTHER");
  span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(whole).slice(0, 1000) });
  if (failures.length === 0) return;

  const all = new MultiError(failures);
  const recorded = new MultiError(all.failures.slice(0, MOST_EVENTS));
  for (const failure of recorded.failures) {
    // One by one, so that a failure with thousands of causes cannot use up the limit for the others.
    const written = serializeError(new MultiError([failure]), { maxErrors: MOST_EVENTS });
    for (const { path, source, at, error: node } of written.failures ?? []) {
      const stacktrace = stacktraceOf(node);
      span.addEvent("exception", {
        ...(node.name !== undefined && { "exception.type": node.name }),
        "exception.message": messageOf(node),
        ...(stacktrace && { "exception.stacktrace": stacktrace }),
        "muster.path": formatPath(path),
        ...(source && { "muster.source": source }),
        ...(at && { "muster.at": formatAt(at) }),
      });
    }
  }
  if (all.count > recorded.count) span.setAttribute("muster.omitted", all.count - recorded.count);
}

/** Its stack, then those of its causes and members. Empty if that would only repeat the message. */
function stacktraceOf(node: SerializedNode): string {
  const exceptions = flatten(node);
  if (exceptions.length === 1) return node.stack ?? "";
  return exceptions
    .map((exception) => {
      const { name, message, stack = name ? `${name}: ${message}` : message } = exception;
      return placeOf(exception) + stack;
    })
    .join("\nCaused by: ");
}
