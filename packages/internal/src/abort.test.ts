import { getEventListeners } from "node:events";
import { expect, test, vi } from "vitest";
import { onAbort } from "./abort.js";

test("many callers share one listener, which goes with the last of them", () => {
  const controller = new AbortController();
  const callback = vi.fn();
  const stops = Array.from({ length: 20 }, () => onAbort(controller.signal, callback));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  stops[0]!();
  controller.abort();
  expect(callback).toHaveBeenCalledTimes(19);
  for (const stop of stops) stop();
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(0);
});
