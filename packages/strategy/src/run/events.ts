import { notify } from "@muster/internal";

/**
 * What `onEvent` hears. Each `start` is followed by one `success`, `failure` or `abort`.
 * Later releases may add types.
 */
export interface StrategyEvent {
  readonly type: "start" | "success" | "failure" | "skip" | "abort";
  /** The strategy's name. */
  readonly strategy: string;
  /** How long the function ran. Only on the event that ends a `start`. */
  readonly ms?: number;
  /** On a `failure`; also on an `abort`, if the function was awaited and gave an error. */
  readonly error?: unknown;
}

export type Listener = (event: StrategyEvent) => void;

/** A failure that ends work from outside it: a missed deadline. */
export interface Interruption {
  readonly strategy: string;
  readonly error: unknown;
}

/** Stands between some work and a listener, for as long as that work matters. */
export interface Channel {
  /** Passes an event on. Never throws. */
  readonly hear: Listener;
  /**
   * Ends each function still running with `abort`, and lets nothing through afterwards.
   * An interruption is heard once, as a failure: in place of the `abort` of its namesake, if any.
   */
  close(interruption?: Interruption): void;
}

export function openChannel(listener: (event: StrategyEvent) => unknown): Channel {
  const running: { strategy: string; since: number }[] = [];
  let isOpen = true;

  /** Takes a function off the list, and gives what its last event needs. */
  const finish = (strategy: string): { ms: number } | undefined => {
    const index = running.findIndex((call) => call.strategy === strategy);
    const call = running[index];
    if (call) running.splice(index, 1);
    return call && { ms: performance.now() - call.since };
  };

  return {
    hear(event) {
      if (!isOpen) return;
      const { type, strategy, ms } = event;
      if (type === "start") running.push({ strategy, since: performance.now() });
      else if (ms !== undefined) finish(strategy);
      notify(listener, event);
    },
    close(interruption) {
      if (!isOpen) return;
      isOpen = false;
      const timing = interruption && finish(interruption.strategy);
      for (const { strategy, since } of running) {
        notify(listener, { type: "abort", strategy, ms: performance.now() - since });
      }
      if (interruption) notify(listener, { type: "failure", ...interruption, ...timing });
    },
  };
}
