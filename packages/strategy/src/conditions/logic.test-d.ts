import { expectTypeOf, test } from "vitest";
import type { Addressed, Order, Weighed } from "../../test/shapes.js";
import { and, condition, not, or, type Condition } from "../index.js";

const isHeavy = condition("is heavy", ({ kg }: Weighed) => kg > 9);
const isLocal = ({ country }: Addressed) => country === "NZ";

test("a combined condition takes what all its operands take", () => {
  expectTypeOf(not(isHeavy)).toEqualTypeOf<Condition<Weighed>>();
  expectTypeOf(and(isHeavy, isLocal)).toEqualTypeOf<Condition<Order>>();
  expectTypeOf(or(not(isHeavy), isLocal)).toEqualTypeOf<Condition<Order>>();
});

test("an inline operand learns its input from the others", () => {
  expectTypeOf(and(isHeavy, ({ kg }) => kg < 99)).toEqualTypeOf<Condition<Weighed>>();
});
