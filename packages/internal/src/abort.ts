const waitingOn = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `callback` when `signal` fires, and returns the way to stop waiting. As with a listener, a
 * signal that has already fired calls nothing.
 *
 * All callers share one real listener: Node prints a leak warning at a signal's eleventh, and
 * searches its whole list on each removal.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (!signal) return () => undefined;
  const waiting = waitingOn.get(signal) ?? new Set();
  waitingOn.set(signal, waiting);
  if (!waiting.size) signal.addEventListener("abort", callWaiting);
  // A wrapper of its own, so that the same callback can wait twice.
  const entry = (): void => callback();
  waiting.add(entry);
  return () => {
    if (waiting.delete(entry) && !waiting.size) signal.removeEventListener("abort", callWaiting);
  };
}

function callWaiting(this: AbortSignal): void {
  waitingOn.get(this)?.forEach((entry) => entry());
}
