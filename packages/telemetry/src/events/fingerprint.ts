import { formatPath } from "@muster/result";
import { placeOf, type Exception } from "../exceptions/flatten.js";
import { bytesOf, clip } from "./bytes.js";
import { framesOf } from "./exception-values.js";
import type { SentryEvent, StackParser } from "./sentry-shapes.js";

/** The prefix of a temporary part of the fingerprint, which only Sentry's duplicate check sees. */
const EXACT = "muster.exact:";
const MOST_BYTES = 8000;

/**
 * Sentry drops an event whose first exception and fingerprint equal those of the previous event. So
 * until that check is over, the fingerprint covers every path and message.
 */
export function addExactFingerprint(
  event: SentryEvent,
  exceptions: Exception[],
  parse: StackParser,
): void {
  const exact = exceptions.map((exception) => placeOf(exception) + exception.message);
  const part = EXACT + JSON.stringify([shorten(groupingOf(exceptions, parse)), hash(exact)]);
  event.fingerprint = [...(event.fingerprint ?? []), part];
}

/** Replaces the temporary part with the fingerprint for grouping, unless the user has set one. */
export function finishFingerprint(event: SentryEvent): void {
  const ours = event.fingerprint?.find(
    (part) => typeof part === "string" && part.startsWith(EXACT),
  );
  if (!ours) return;
  const theirs = event.fingerprint?.filter((part) => part !== ours) ?? [];
  const [grouping] = JSON.parse(ours.slice(EXACT.length)) as [string[]];
  event.fingerprint = theirs.length > 0 ? theirs : grouping;
}

/** What failed where, each kind once. Messages, indexes and lines are left out, because they vary. */
function groupingOf(exceptions: Exception[], parse: StackParser): string[] {
  const kinds: string[] = [];
  for (const exception of exceptions) {
    const { name = "value", path, source, parent } = exception;
    const place = formatPath(path.map((key) => (typeof key === "number" ? 0 : key)));
    const under =
      parent?.property === "cause" ? kinds[parent.index] : place.replaceAll("[0]", "[]");
    // Two bugs at one path are two issues.
    const thrower = framesOf(exception, parse)
      .at(-1)
      ?.function?.replace(/^(<anonymous>|\?)$/, "");
    kinds.push([under, source.replace(/ #?\d+\b/g, ""), name, thrower].filter(Boolean).join(" "));
  }
  return [...new Set(kinds)].filter((kind) => kind !== "OmittedError").sort();
}

/** A long fingerprint becomes its start and a hash of the whole, so it groups the same events. */
function shorten(parts: string[]): string[] {
  if (bytesOf(parts) <= MOST_BYTES) return parts;
  return [...parts.slice(0, 10).map((part) => clip(part, 200)), hash(parts)];
}

/** A polynomial hash of 45 bits. `crypto.subtle` is async, and Sentry's hooks are not. */
function hash(parts: string[]): string {
  const text = JSON.stringify(parts);
  let sum = 0;
  for (let index = 0; index < text.length; index++) {
    sum = (sum * 251 + text.charCodeAt(index)) % (2 ** 45 - 55);
  }
  return sum.toString(16);
}
