// Sentry adds breadcrumbs and lines of source after the exceptions are listed. Together with many
// failures, they can take an event over the limit, and Sentry would then reject all of it.
import { bytesOf } from "./bytes.js";
import { SENTRY_LISTS } from "./exception-values.js";
import type { SentryEvent } from "./sentry-shapes.js";

/** For texts, breadcrumbs and stacks together. Even random text loses a sixth when compressed. */
const MOST_BYTES = 200_000;

/**
 * Shares the room that the failures leave. The newest breadcrumbs get up to half, then come the
 * frames, and last their lines of source. An event that lists no more than Sentry would is left alone.
 */
export function trimContext(event: SentryEvent): void {
  const values = event.exception?.values ?? [];
  if (values.length <= SENTRY_LISTS) return;
  let room = MOST_BYTES - bytesOf(values.map(({ type, value }) => [type, value]));

  /** Takes room for `part`, if that leaves at least `reserved`. */
  function fits(part: unknown, reserved = 0): boolean {
    const size = sizeOf(part);
    if (room - size < reserved) return false;
    room -= size;
    return true;
  }

  const half = room / 2;
  if (event.breadcrumbs) event.breadcrumbs = keepLast(event.breadcrumbs, (it) => fits(it, half));

  const stacks = values.flatMap(({ stacktrace }) => stacktrace ?? []).reverse();
  for (const stack of stacks) {
    stack.frames = keepLast(stack.frames ?? [], (frame) => fits({ ...frame, ...NO_SOURCE }));
  }
  for (const frame of stacks.flatMap(({ frames = [] }) => [...frames].reverse())) {
    const source = [frame.pre_context, frame.context_line, frame.post_context];
    if (!fits(source)) Object.assign(frame, NO_SOURCE);
  }
  for (const value of values) if (value.stacktrace?.frames?.length === 0) delete value.stacktrace;
}

const NO_SOURCE = { pre_context: undefined, context_line: undefined, post_context: undefined };

/** Filters from the end, where Sentry puts the newest breadcrumb and the frame that threw. */
function keepLast<Item>(items: Item[], isKept: (item: Item) => boolean): Item[] {
  return [...items].reverse().filter(isKept).reverse();
}

function sizeOf(part: unknown): number {
  try {
    return bytesOf(part);
  } catch {
    // With `normalizeDepth: 0`, a breadcrumb may hold a cycle. Throwing would lose the event.
    return Infinity;
  }
}
