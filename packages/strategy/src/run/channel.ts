import { notify } from "@muster/internal";
import { withEventId } from "../compat/first-release.js";
import type { Listener, StrategyEvent } from "../scope/event.js";

/** Carries the events of some work to a listener, for as long as someone waits for that work. */
export interface Channel {
  /** Passes an event on. Never throws. */
  readonly send: Listener;
  /**
   * Sends `abort` for each function that still runs, and passes nothing on afterwards. The `failure`
   * of a `missed` deadline is sent last, and replaces the `abort` of a function of that name.
   */
  close(missed?: StrategyEvent): void;
}

export function openChannel(listener: (event: StrategyEvent) => unknown): Channel {
  const running = new Map<number | undefined, { start: StrategyEvent; since: number }>();
  let isOpen = true;

  const startOf = (strategy: string | undefined): StrategyEvent | undefined =>
    [...running.values()].find(({ start }) => start.strategy === strategy)?.start;

  return {
    send(given) {
      if (!isOpen) return;
      const event = given.id ? given : withEventId(given, startOf(given.strategy));
      if (event.type === "start") running.set(event.id, { start: event, since: performance.now() });
      else running.delete(event.id);
      notify(listener, event);
    },
    close(missed) {
      isOpen = false;
      const late = startOf(missed?.strategy);
      for (const { start, since } of running.values()) {
        const ended = { ...start, ms: performance.now() - since };
        if (start === late) missed = { ...missed, ...ended, type: "failure" };
        else notify(listener, { ...ended, type: "abort" });
      }
      if (missed) notify(listener, missed);
    },
  };
}
