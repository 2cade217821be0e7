// Sentry rejects an event of over 1 MB, or over 200 kB once it is compressed. The limits here hold
// even for text that does not compress, and leave room for breadcrumbs and the request.
import { formatPath } from "@muster/result";
import { formatAt, placeOf, type Exception } from "../exceptions/flatten.js";
import { bytesOf, clip } from "./bytes.js";
import type { Listed } from "./list-exceptions.js";
import type { SentryException, SentryFrame, StackParser } from "./sentry-shapes.js";

/** Bytes for all names, paths and messages together. */
const MOST_TEXT = 120_000;
/** A text is not cut shorter than this. Fewer failures that can be read are more useful. */
const LEAST_ROOM = 1000;
const LONGEST_LABEL = 200;
/** Sentry adds up to 15 lines of source to each frame. */
const MOST_FRAMES = 150;
/** The number of exceptions that Sentry lists by default. These always keep their frames. */
export const SENTRY_LISTS = 6;

/** `all`, or a shorter list from `list(maxErrors)` whose text fits in an event. */
export function fitting(all: Listed[], list: (maxErrors: number) => Listed[]): Listed[] {
  let listed = all;
  let maxErrors = all.length;
  for (let size = sizeOf(all); size > MOST_TEXT && maxErrors > 0; size = sizeOf(listed)) {
    maxErrors = Math.floor((0.95 * maxErrors * MOST_TEXT) / size);
    listed = list(maxErrors);
  }
  return listed;
}

/** Sentry's list of exceptions, which ends with the outermost. That one extends Sentry's own. */
export function toValues(
  listed: Listed[],
  outermost: SentryException,
  parse: StackParser,
): SentryException[] {
  const frames = chooseFrames(listed, parse);
  return listed
    .map((exception, index): SentryException => {
      const { path, source, at, parent, isGroup } = exception;
      const data = {
        path: clip(formatPath(path), LEAST_ROOM / 2),
        source: clip(source, LONGEST_LABEL),
        ...(at && { at: clip(formatAt(at), LONGEST_LABEL) }),
      };
      const mechanism = parent
        ? { type: "chained", handled: true, parent_id: parent.index, source: parent.property, data }
        : (outermost.mechanism ?? { type: "generic" });
      return {
        ...(!parent && outermost),
        ...textOf(exception, listed.length),
        ...(frames.has(exception) && { stacktrace: { frames: frames.get(exception) ?? [] } }),
        mechanism: { ...mechanism, exception_id: index, is_exception_group: isGroup },
      };
    })
    .reverse();
}

/** Parses the stack without the message, where Sentry would take "must be at least 3" for a frame. */
export function framesOf({ stack = "", message }: Exception, parse: StackParser): SentryFrame[] {
  return parse(stack.replace(message, ""));
}

function textOf(exception: Exception, count: number): { type: string; value: string } {
  const room = Math.max(LEAST_ROOM, Math.floor(MOST_TEXT / 2 / count));
  const place = clip(placeOf(exception), room / 2);
  return {
    type: clip(exception.name ?? "Error", LONGEST_LABEL),
    value: place + clip(exception.message, room - bytesOf(place)),
  };
}

/** The path is sent twice but counted once, because a repeat takes almost no compressed space. */
function sizeOf(listed: Listed[]): number {
  return listed.reduce((sum, exception) => {
    const { type, value } = textOf(exception, listed.length);
    const origin = clip(exception.source + formatAt(exception.at), 2 * LONGEST_LABEL);
    return sum + bytesOf(type + value + origin);
  }, 0);
}

function chooseFrames(listed: Listed[], parse: StackParser): Map<Listed, SentryFrame[]> {
  const chosen = new Map<Listed, SentryFrame[]>();
  let left = MOST_FRAMES;
  for (const exception of new Set([...listed.filter((it) => it.isFromSentry), ...listed])) {
    if (left <= 0 && chosen.size >= SENTRY_LISTS) break;
    const frames = framesOf(exception, parse);
    if (frames.length > 0) chosen.set(exception, frames);
    left -= frames.length;
  }
  return chosen;
}
