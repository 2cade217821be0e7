import { ignoreRejection } from "./result-shape.js";

/** Tells a user's listener of an event. What it throws or rejects with changes nothing. */
export function notify<Event>(listener: (event: Event) => unknown, event: Event): void {
  try {
    ignoreRejection(listener(event));
  } catch {
    // A broken listener must not fail the work that it watches.
  }
}
