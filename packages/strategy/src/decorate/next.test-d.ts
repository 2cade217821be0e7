import type { AbortError, TimeoutError, UnexpectedError } from "@muster/result";
import { err, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, it } from "vitest";
import { asyncStrategy, protect, rateLimit, timeout, wrapAsync } from "../index.js";
import type { AsyncStrategy, ProtectOptions, RateLimitOptions } from "../index.js";

declare const carrier: AsyncStrategy<{ kg: number }, string, "down">;
type Plain = ResultAsync<string, "down" | UnexpectedError | AbortError>;

it("adds TimeoutError to next only when it is given a signal", () => {
  wrapAsync(carrier, (order, next, { signal }) => {
    expectTypeOf(next(order)).toEqualTypeOf<Plain>();
    expectTypeOf([order].map(next)).toEqualTypeOf<Plain[]>();
    expectTypeOf(next(order, { signal })).toEqualTypeOf<
      ResultAsync<string, "down" | UnexpectedError | AbortError | TimeoutError>
    >();
    // @ts-expect-error -- a misspelt option
    return next(order, { singal: signal });
  });
  wrapAsync(carrier, (order, next: (order: { kg: number }) => Plain) => next(order));
});

it("leaves the errors of a timeout with a grace period as they are", () => {
  type Timed = AsyncStrategy<{ kg: number }, string, "down" | TimeoutError>;
  expectTypeOf(timeout(carrier, 1, { graceMs: 1 })).toEqualTypeOf<Timed>();
  expectTypeOf(protect(carrier, { timeout: 1, graceMs: 1 })).toEqualTypeOf<Timed>();
  // @ts-expect-error -- a misspelt option
  timeout(carrier, 1, { grace: 1 });
});

it("gives onLateFailure the function's errors", () => {
  asyncStrategy("a", (): Result<1, "down"> => err("down"), {
    onLateFailure: (error) => expectTypeOf(error).toEqualTypeOf<"down" | UnexpectedError>(),
  });
});

it("gives cost the input, and a limiter a number only beside a cost", () => {
  rateLimit(carrier, { calls: 9, perMs: 1, cost: (order) => order.kg });
  protect(carrier, { rateLimit: { calls: 9, perMs: 1, cost: (order) => order.kg } });
  rateLimit(carrier, {
    cost: (order) => order.kg,
    limiter: (cost) => (expectTypeOf(cost).toEqualTypeOf<number>(), 0),
  });
  // @ts-expect-error -- without a cost, it would be given nothing
  rateLimit(carrier, { limiter: (cost: number) => cost });
  // @ts-expect-error -- not the strategy's input
  protect(carrier, { rateLimit: { calls: 9, perMs: 1, cost: (text: string) => text.length } });

  const [rate, policy] = [{}, {}] as [RateLimitOptions, ProtectOptions];
  protect(rateLimit(carrier, rate), policy);
});
