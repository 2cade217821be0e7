import { orThrow } from "@muster/result";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson, toJson } from "./json.js";

test("reads and writes what the built-in functions do", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      expect(toJson(orThrow(parseJson(text)))).toBe(JSON.stringify(JSON.parse(text)));
    }),
  );
});

test("keeps long numbers, and __proto__ as a key", () => {
  const text = '{"__proto__":[12345678901234567890,0.1234567890123456789],"b":"]"}';
  expect(toJson(orThrow(parseJson(text)))).toBe(text);
});

test.each([
  ['{"a":1,"\\u0061":2}', 'The key "a" appears twice'],
  ["[".repeat(5000) + "]".repeat(5000), "Nested more than 100 levels deep"],
])("refuses what it could only misread or overflow on (%#)", (text, message) => {
  expect(parseJson(text)._unsafeUnwrapErr().message).toBe(message);
});
