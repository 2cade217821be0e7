/** The callbacks waiting on one signal, doubling as its one real listener. */
type Waiting = Set<() => void> & { handleEvent(): void };

const waitingOn = /* @__PURE__ */ new WeakMap<AbortSignal, Waiting>();

/**
 * Calls `callback` when `signal` fires, and returns the way to stop waiting. As with a listener, a
 * signal that has already fired calls nothing.
 *
 * All callers share one real listener: Node prints a leak warning at a signal's eleventh, and
 * searches its whole list on each removal.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (!signal) return () => undefined;
  const waiting = waitingOn.get(signal) ?? createWaiting(signal);
  if (!waiting.size) signal.addEventListener("abort", waiting);
  // A wrapper of its own, so that the same callback can wait twice.
  const entry = (): void => callback();
  waiting.add(entry);
  return () => {
    if (waiting.delete(entry) && !waiting.size) signal.removeEventListener("abort", waiting);
  };
}

function createWaiting(signal: AbortSignal): Waiting {
  const waiting: Waiting = Object.assign(new Set<() => void>(), {
    handleEvent() {
      for (const entry of waiting) entry();
    },
  });
  waitingOn.set(signal, waiting);
  return waiting;
}
