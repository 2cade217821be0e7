import { notify } from "@muster/internal";
import { withEventId } from "../compat/first-release.js";
import type { Listener, StrategyEvent } from "../scope/event.js";

/** A deadline that ended some work, as its `failure` event reports it. */
export interface MissedDeadline {
  readonly strategy: string;
  readonly attempt?: number;
  readonly error: unknown;
}

/** Carries the events of some work to a listener, for as long as someone waits for that work. */
export interface Channel {
  /** Passes an event on. Never throws. */
  readonly send: Listener;
  /**
   * Sends `abort` for each function that still runs, and passes nothing on afterwards. A missed
   * deadline is sent once, as a `failure`, which replaces the `abort` of a function of that name.
   */
  close(missed?: MissedDeadline): void;
}

interface Running {
  readonly start: StrategyEvent;
  readonly since: number;
}

export function openChannel(listener: (event: StrategyEvent) => unknown): Channel {
  const running = new Map<number | undefined, Running>();
  let isOpen = true;

  const findByName = (strategy: string): Running | undefined =>
    [...running.values()].find(({ start }) => start.strategy === strategy);
  const timed = ({ start, since }: Running): StrategyEvent => ({
    ...start,
    ms: performance.now() - since,
  });

  return {
    send(given) {
      if (!isOpen) return;
      const event = given.id ? given : withEventId(given, findByName(given.strategy)?.start);
      if (event.type === "start") running.set(event.id, { start: event, since: performance.now() });
      else running.delete(event.id);
      notify(listener, event);
    },
    close(missed) {
      if (!isOpen) return;
      isOpen = false;
      const late = missed && findByName(missed.strategy);
      for (const call of running.values()) {
        if (call !== late) notify(listener, { ...timed(call), type: "abort" });
      }
      if (missed) notify(listener, { ...missed, ...(late && timed(late)), type: "failure" });
    },
  };
}
