import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { startTimer } from "./timer.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("honours a delay too large for setTimeout", () => {
  const onTime = vi.fn();
  startTimer(2 ** 33, onTime);
  vi.advanceTimersByTime(2 ** 33 - 1);
  expect(onTime).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(onTime).toHaveBeenCalledOnce();
});

test("holds no timer for Infinity, nor once cancelled", () => {
  startTimer(Infinity, vi.fn());
  const cancel = startTimer(2 ** 33, vi.fn());
  vi.advanceTimersByTime(2 ** 32);
  cancel();
  expect(vi.getTimerCount()).toBe(0);
});
