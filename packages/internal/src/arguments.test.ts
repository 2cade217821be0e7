import { expect, test } from "vitest";
import { expectSignal } from "./arguments.js";

test("a signal may be absent or real", () => {
  expect(() => [undefined, new AbortController().signal].forEach(expectSignal)).not.toThrow();
});

test.each([null, {}, { addEventListener: true }])("%j is no signal", (value) => {
  expect(() => expectSignal(value)).toThrow(/^Expected signal to be an AbortSignal/);
});
