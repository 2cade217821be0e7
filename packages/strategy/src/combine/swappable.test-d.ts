import { expectTypeOf, test } from "vitest";
import { byCountry, byWeight, carrier } from "../../test/shapes.js";
import type { Addressed, Offline, Order, TooHeavy, Weighed } from "../../test/shapes.js";
import { swappable, type AsyncSwappable, type Swappable } from "../index.js";

test("it holds what it started with", () => {
  expectTypeOf(swappable(byWeight)).toEqualTypeOf<Swappable<Weighed, number, TooHeavy>>();
  expectTypeOf(swappable(carrier)).toEqualTypeOf<AsyncSwappable<Addressed, bigint, Offline>>();
  // @ts-expect-error another input and output
  swappable(byWeight).swap(byCountry);
});

test("type arguments widen it, and async: true admits async strategies", () => {
  type Price = number | string | bigint;
  const sync = swappable<Order, Price, TooHeavy | Offline>(byWeight);
  sync.swap(byCountry);
  // @ts-expect-error it is sync
  sync.swap(carrier);
  const either = swappable<Order, Price, TooHeavy | Offline>(byWeight, { async: true });
  expectTypeOf(either).toEqualTypeOf<AsyncSwappable<Order, Price, TooHeavy | Offline>>();
  either.swap(carrier);
});
