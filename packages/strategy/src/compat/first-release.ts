// What the first release leaves out of its events and its deadlines.
import { nextEventId, type StrategyEvent } from "../scope/event.js";

/** Gives an id to an event without one: a new id for a start, and for an end, that of its `start`. */
export function withEventId(event: StrategyEvent, start: StrategyEvent | undefined): StrategyEvent {
  if (event.type === "start") return { ...event, id: nextEventId() };
  return event.ms === undefined ? event : { ...start, ...event };
}

/** When a deadline was due. The first release marks one with `true`, not with the time. */
export function dueTimeOf(mark: number | true): number {
  return mark === true ? performance.now() : mark;
}
