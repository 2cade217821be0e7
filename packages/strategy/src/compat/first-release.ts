// What the first release leaves out of its events and its deadlines.
import { nextEventId, type StrategyEvent } from "../scope/event.js";

/** Gives an id to an event without one: a new id for a start, and that start's id for its end. */
export function withEventId(
  event: StrategyEvent,
  findStart: (strategy: string) => StrategyEvent | undefined,
): StrategyEvent {
  if (event.id !== undefined) return event;
  if (event.type === "start") return { ...event, id: nextEventId() };
  return event.ms === undefined ? event : { ...findStart(event.strategy), ...event };
}

/** When a deadline was due. The first release marks one with `true`, not with the time. */
export function dueTimeOf(mark: number | true): number {
  return mark === true ? performance.now() : mark;
}
