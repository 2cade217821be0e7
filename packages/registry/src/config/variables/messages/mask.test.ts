import { expect, test } from "vitest";
import { parseJson } from "../reading/variable.js";
import { mask } from "./mask.js";

const variable = (value: string) => ({
  name: "A",
  source: "A",
  path: ["a"],
  value,
  json: parseJson(value),
  isDisputed: false,
});

// These are too short to be found by their text, or are written differently once parsed.
test.each([
  ["123", "Expected string but received 123", "Expected string but received …"],
  ["-1.50", "must be a string (was -1.5)", "must be a string (was …)"],
  ["1000e20", "Got: 1e+23.", "Got: …."],
  [" true", "Expected string, received true", "Expected string, received …"],
])("%j is masked where a message gives it without quotes", (value, message, masked) => {
  expect(mask(message, variable(value))).toBe(masked);
});

test("a limit and the name of a type are kept", () => {
  const message = "Expected at least 123, received number";
  expect(mask(message, variable("123"))).toBe(message);
});
