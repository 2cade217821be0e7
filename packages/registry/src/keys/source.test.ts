import { expect, test } from "vitest";
import { captureSource, describeSource } from "./source.js";

test.each([
  ["Error\n    at file:///app/my%20formats/csv.js:4:9", "/app/my formats/csv.js:4"],
  ["Error\n    at Object.<anonymous> (/app/100%/csv.cjs:4:9)", "/app/100%/csv.cjs:4"],
  ["Error\n    at setUp (/app/(old)/csv.js:4:9)", "/app/(old)/csv.js:4"],
  ["Error\n    at /app/(old)/@acme/csv.js:4:9", "/app/(old)/@acme/csv.js:4"],
  ["Error\n    at file:///C:/app/csv.js:4:9", "C:/app/csv.js:4"],
  ["Error\n    at C:\\app (x86)\\csv.js:4:9", "C:\\app (x86)\\csv.js:4"],
  ["Error\n    at Array.forEach (<anonymous>)\n    at /app/all.js:2:1", "/app/all.js:2"],
  ["setUp@https://example.test/@acme/csv.js:4:9\n", "https://example.test/@acme/csv.js:4"],
  ["Error\n    at /app/a.js:1:1\n    at run (/@acme/b.js:2:2)", "/app/a.js:1"],
  ["Error", "unknown"],
  [undefined, "unknown"],
])("reads %j as %s", (stack, expected) => {
  expect(describeSource({ stack })).toBe(expected);
});

test("finds the caller even when stacks are turned off, and leaves them off", () => {
  const register = (): string => describeSource(captureSource(register));
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  const source = register();
  const after = Error.stackTraceLimit;
  Error.stackTraceLimit = limit;
  expect(source).toMatch(/source\.test\.ts:\d+$/);
  expect(after).toBe(0);
});
