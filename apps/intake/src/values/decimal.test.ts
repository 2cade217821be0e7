import fc from "fast-check";
import { expect, test } from "vitest";
import { compareNumerics, Decimal, isWhole, readPlain, toNumeric } from "./decimal.js";

test.each([
  ["+012.50", 12.5],
  ["1e3", 1000],
  ["1.50000000000000000000", 1.5],
  ["9007199254740991", 9007199254740991],
  ["0e999", 0],
  ["9007199254740993", new Decimal("9007199254740993")],
  ["-000.12345678901234567890", new Decimal("-0.12345678901234567890")],
  ["+.12345678901234567890", new Decimal("0.12345678901234567890")],
  ["12345678901234567890.", new Decimal("12345678901234567890")],
  ["1.e400", new Decimal("1e400")],
  ["1e-400", new Decimal("1e-400")],
])("%s loses no digit", (literal, value) => {
  expect(toNumeric(literal)).toEqual(value);
});

test("orders decimals as their exact values do", () => {
  const scaled = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n });
  fc.assert(
    fc.property(scaled, fc.bigInt({ min: -2n, max: 2n }), scaled, (a, step, other) => {
      for (const b of [a + step, other]) {
        const order = compareNumerics(toNumeric(`${a}e-9`), toNumeric(`${b}e-9`));
        expect(Math.sign(order) + 0).toBe(Number(a > b) - Number(a < b));
      }
    }),
  );
});

test("the shortcut for plain digits gives what Number does", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^\d{1,7}(\.\d{0,7})?$/), (text) => {
      expect(readPlain(text, ".".charCodeAt(0))).toBe(Number(text));
    }),
  );
});

test("puts the infinities beyond every decimal, and NaN nowhere", () => {
  expect(compareNumerics(Infinity, toNumeric("1e400"))).toBeGreaterThan(0);
  expect(compareNumerics(toNumeric("-1e400"), -Infinity)).toBeGreaterThan(0);
  expect(compareNumerics(Infinity, Infinity)).toBe(0);
  expect(compareNumerics(toNumeric("1e400"), NaN)).toBeNaN();
});

test("sees a fraction that a double would drop", () => {
  expect(isWhole(toNumeric("12345678901234567890.5"))).toBe(false);
  expect(isWhole(toNumeric("12345678901234567890.0"))).toBe(true);
});
