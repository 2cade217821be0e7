import { expect, it, vi } from "vitest";
import { and, condition, not, or } from "../index.js";

const isEven = condition("is even", (n: number) => n % 2 === 0);
const isBig = (n: number) => n > 9;

it("follows the truth tables", () => {
  const inputs = [1, 2, 11, 12];
  expect(inputs.filter(and(isEven, isBig))).toEqual([12]);
  expect(inputs.filter(or(isEven, isBig))).toEqual([2, 11, 12]);
  expect(inputs.filter(not(isEven))).toEqual([1, 11]);
  expect([and()(1), or()(1)]).toEqual([true, false]);
});

it("keeps the wording, with brackets where they change the meaning", () => {
  expect(and(isEven, or(isBig, not(isEven))).description).toBe(
    "is even and (isBig or not is even)",
  );
  expect(not(and(isEven, () => true)).description).toBe("not (is even and an unnamed condition)");
});

it("stops at the first answer that decides", () => {
  const later = vi.fn(() => true);
  expect([and(isEven, later)(1), or(isEven, later)(2)]).toEqual([false, true]);
  expect(later).not.toHaveBeenCalled();
});

it("refuses an operand that is no function, or that answers with a promise", () => {
  expect(() => and(isEven, "big" as never)).toThrow("a condition to be a function, got a string");
  const isLate = (async () => false) as never;
  for (const made of [and(isLate), or(isLate), not(isLate)])
    expect(() => made(1)).toThrow(TypeError);
});
