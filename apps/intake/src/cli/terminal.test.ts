import type { WriteStream } from "node:tty";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { hasColor, progressLine } from "./terminal.js";

function screen(isTTY: boolean) {
  const written: string[] = [];
  const stream = { isTTY, write: (text: string) => written.push(text) } as unknown as WriteStream;
  return { stream, written };
}

beforeEach(() => {
  vi.useFakeTimers().stubEnv("TERM", "xterm").stubEnv("NO_COLOR", undefined);
});
afterEach(() => {
  vi.useRealTimers().unstubAllEnvs();
});

test("colours only a terminal, and not under NO_COLOR", () => {
  expect([hasColor(screen(true).stream), hasColor(screen(false).stream)]).toEqual([true, false]);
  vi.stubEnv("NO_COLOR", "1");
  expect(hasColor(screen(true).stream)).toBe(false);
});

test.each([
  [true, ["\r\x1b[K2,000 rows checked", "\r\x1b[K"]],
  [false, []],
])("shows progress after a moment and erases it, if a terminal: %s", (isTTY, expected) => {
  const { stream, written } = screen(isTTY);
  const progress = progressLine(stream);
  progress.show(1000);
  vi.advanceTimersByTime(250);
  progress.show(2000);
  progress.show(3000);
  progress.clear();
  expect(written).toEqual(expected);
});
