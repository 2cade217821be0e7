import { getEventListeners } from "node:events";
import { setImmediate as flushPromises } from "node:timers/promises";
import { afterEach, beforeEach, expect, vi } from "vitest";

/** Runs the file's tests under fake time, and fails one that leaves a timer. */
export function useFakeTime(): void {
  beforeEach(
    () => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date", "performance"] }),
  );
  afterEach(() => {
    const left = vi.getTimerCount();
    vi.useRealTimers();
    expect(left, "timers left behind").toBe(0);
  });
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export function hang(): Promise<never> {
  return new Promise(() => undefined);
}

/** Moves fake time on until `work` settles and no further, so that a timer it leaves still shows. */
export async function finish<T>(work: Pick<PromiseLike<T>, "then">): Promise<T> {
  const status = { isSettled: false };
  const watched = Promise.resolve(work).finally(() => (status.isSettled = true));
  await flushPromises();
  while (!status.isSettled) {
    if (!vi.getTimerCount()) throw new Error("It waits for nothing, and would hang");
    // Not the async form, which fires further timers before promises have had their turn.
    vi.advanceTimersToNextTimer();
    await flushPromises();
  }
  return watched;
}

export function listenersOn(signal: AbortSignal): number {
  return getEventListeners(signal, "abort").length;
}
