import type { MultiError, UnexpectedError } from "@muster/result";
import { ok } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { byCountry, byWeight, carrier, order } from "../../test/shapes.js";
import type { Offline, Order, TooHeavy, Weighed } from "../../test/shapes.js";
import { all, choose, fallback, race, strategy } from "../index.js";
import type { AnyStrategy, AsyncStrategy, ExhaustedError, FallbackOptions } from "../index.js";
import type { NamedValue, NoStrategyError, Strategy } from "../index.js";

test("a combination takes what all members take, and gives what any gives", () => {
  expectTypeOf(choose([byWeight, byCountry])).toEqualTypeOf<
    Strategy<Order, number | string, TooHeavy | NoStrategyError>
  >();
  // @ts-expect-error byCountry needs a country
  choose([byWeight, byCountry]).run({ kg: 1 });
});

test("a member written inline keeps its own types", () => {
  const inline = choose([strategy("a", ({ kg }: Weighed) => ok(kg)), strategy("b", () => ok("b"))]);
  expectTypeOf(inline).toEqualTypeOf<Strategy<Weighed, number | string, NoStrategyError>>();
});

test("it is async when a member is, wherever that one stands, or when told to be", () => {
  const syncs = [byWeight];
  expectTypeOf(choose([byWeight, carrier])).toEqualTypeOf<
    AsyncStrategy<Order, number | bigint, TooHeavy | Offline | NoStrategyError>
  >();
  expectTypeOf(choose([carrier, ...syncs]).isAsync).toEqualTypeOf<true>();
  expectTypeOf(choose([...syncs, carrier]).isAsync).toEqualTypeOf<true>();
  expectTypeOf(choose([...syncs, carrier, byCountry]).isAsync).toEqualTypeOf<true>();
  expectTypeOf(choose(syncs).isAsync).toEqualTypeOf<false>();
  expectTypeOf(choose([]).isAsync).toEqualTypeOf<false>();
  expectTypeOf(choose(syncs, { async: true }).isAsync).toEqualTypeOf<true>();
});

test("async: true is required where the members' type leaves it open", () => {
  const either = byWeight as AnyStrategy<Order, number, TooHeavy>;
  const asyncs = [carrier];
  // @ts-expect-error the array may be empty
  choose(asyncs);
  // @ts-expect-error the member may be sync
  fallback([either]);
  // @ts-expect-error false does not settle it
  all([byWeight, ...asyncs], { async: false });
  // @ts-expect-error nor does a boolean
  choose([byWeight], { async: Math.random() > 0.5 });
  // @ts-expect-error nor a choice of tuples
  choose(order.kg ? ([byWeight] as const) : ([carrier] as const));
  expectTypeOf(choose([either], { async: true }).isAsync).toEqualTypeOf<true>();
  expectTypeOf(
    fallback(asyncs, { async: true, shouldContinue: (e) => !e.name }).isAsync,
  ).toEqualTypeOf<true>();
  expectTypeOf(all([either, carrier]).isAsync).toEqualTypeOf<true>();
  expectTypeOf(race(asyncs).isAsync).toEqualTypeOf<true>();
});

test("a combination's condition gets the shared input", () => {
  choose([byWeight, byCountry], { when: (o) => expectTypeOf(o).toEqualTypeOf<Order>() });
  // @ts-expect-error the members' input has no country
  choose([byWeight], { when: (o: Order) => !o.country });
});

test("fallback has a member's error bare only with shouldContinue", () => {
  type Always = ExhaustedError<TooHeavy | UnexpectedError> | NoStrategyError;
  expectTypeOf(fallback([byWeight])).toEqualTypeOf<Strategy<Weighed, number, Always>>();
  expectTypeOf(fallback([byWeight], { name: "x" })).toEqualTypeOf<
    Strategy<Weighed, number, Always>
  >();
  const picky = fallback([byWeight], {
    shouldContinue: (error) => expectTypeOf(error).toEqualTypeOf<TooHeavy | UnexpectedError>(),
  });
  expectTypeOf(picky).toEqualTypeOf<Strategy<Weighed, number, Always | TooHeavy>>();
  const options: FallbackOptions<Weighed, Error> = {};
  expectTypeOf(fallback([byWeight], options)).toEqualTypeOf<typeof picky>();
  // @ts-expect-error these type arguments would leave the bare error out of the type
  fallback<[typeof byWeight]>([byWeight], { shouldContinue: () => true });
  // @ts-expect-error a misspelt option
  fallback([byWeight], { name: "x", shouldContinu: () => true });
});

test("all and race hold flat errors", () => {
  type Leaves = TooHeavy | UnexpectedError;
  expectTypeOf(all([byWeight, byCountry])).toEqualTypeOf<
    Strategy<Order, NamedValue<number | string>[], MultiError<Leaves>>
  >();
  expectTypeOf(race([all([byWeight])])).toEqualTypeOf<
    AsyncStrategy<Weighed, NamedValue<number>[], ExhaustedError<Leaves> | NoStrategyError>
  >();
});

test("only strategies are members", () => {
  // @ts-expect-error a function is no strategy
  choose([() => ok(1)]);
});
