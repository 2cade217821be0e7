import { matchError } from "@muster/result";
import type { AbortError, MultiError, TimeoutError, UnexpectedError } from "@muster/result";
import { ok, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { byWeight, carrier, order } from "../../test/shapes.js";
import type { Addressed, Offline, TooHeavy, Weighed } from "../../test/shapes.js";
import { circuitBreaker, retry, timeout, wrap, wrapAsync } from "../index.js";
import type { AsyncCircuitBreaker, AsyncStrategy, CircuitBreaker } from "../index.js";
import { ExhaustedError, type CircuitOpenError, type Strategy } from "../index.js";

test("each decorator adds its own error, and only a breaker stays sync", () => {
  expectTypeOf(timeout(byWeight, 1)).toEqualTypeOf<
    AsyncStrategy<Weighed, number, TooHeavy | TimeoutError>
  >();
  expectTypeOf(circuitBreaker(byWeight)).toEqualTypeOf<CircuitBreaker<Weighed, number, TooHeavy>>();
  expectTypeOf(circuitBreaker(carrier)).toEqualTypeOf<
    AsyncCircuitBreaker<Addressed, bigint, Offline>
  >();
  circuitBreaker(carrier, {
    shouldCount: (e) => expectTypeOf(e).toEqualTypeOf<Offline | UnexpectedError>(),
  });
});

test("retry has the error bare only with shouldRetry", () => {
  type Spent = ExhaustedError<Offline | UnexpectedError>;
  expectTypeOf(retry(carrier)).toEqualTypeOf<AsyncStrategy<Addressed, bigint, Spent>>();
  const patient = retry(carrier, { attempts: 9, delayMs: (error) => error.message.length });
  expectTypeOf(patient).toEqualTypeOf<AsyncStrategy<Addressed, bigint, Spent>>();
  const picky = retry(carrier, { shouldRetry: (error: Error) => !error.name });
  expectTypeOf(picky).toEqualTypeOf<AsyncStrategy<Addressed, bigint, Spent | Offline>>();
  const spelt = retry<Addressed, bigint, Offline>(carrier, { shouldRetry: (e) => !e.name });
  expectTypeOf(spelt).toEqualTypeOf<typeof picky>();
  // @ts-expect-error a misspelt option
  retry(carrier, { attempts: 2, delay: 5 });
});

test("a wrapper's types follow its function", () => {
  const total = wrap(byWeight, (input, next) => {
    expectTypeOf(next(input)).toEqualTypeOf<Result<number, TooHeavy | UnexpectedError>>();
    return ok(next(input).map(String).unwrapOr("none"));
  });
  expectTypeOf(total).toEqualTypeOf<Strategy<Weighed, string>>();
  const later = wrapAsync(byWeight, (input, next) => {
    expectTypeOf(next(input)).toEqualTypeOf<
      ResultAsync<number, TooHeavy | UnexpectedError | AbortError>
    >();
    return next(input).mapErr(() => 500 as const);
  });
  expectTypeOf(later).toEqualTypeOf<AsyncStrategy<Weighed, number, 500>>();
  // @ts-expect-error wrap takes only a sync strategy
  wrap(carrier, () => ok(1));
  // @ts-expect-error and only a sync function
  wrap(byWeight, async (input, next) => next(input));
});

test("errors through four layers are still matched by name", async () => {
  const layered = wrapAsync(
    retry(circuitBreaker(timeout(carrier, 500)), {
      shouldRetry: (e) => e.name !== "CircuitOpenError",
    }),
    (input, next) => next(input),
  );
  const error = (await layered.run(order))._unsafeUnwrapErr();
  type Inner = Offline | TimeoutError | CircuitOpenError | UnexpectedError;
  expectTypeOf(error).toEqualTypeOf<Inner | ExhaustedError<Inner> | AbortError>();
  if (ExhaustedError.is(error)) expectTypeOf(error.cause).toEqualTypeOf<MultiError<Inner>>();
  const caught: unknown = error;
  if (ExhaustedError.is(caught)) expectTypeOf(caught.cause).toEqualTypeOf<MultiError>();
  matchError(error, {
    Offline: (e) => expectTypeOf(e).toEqualTypeOf<Offline>(),
    TimeoutError: (e) => expectTypeOf(e.data.ms).toBeNumber(),
    CircuitOpenError: (e) => expectTypeOf(e.data.retryAfterMs).toBeNumber(),
    ExhaustedError: (e) => expectTypeOf(e.cause).toEqualTypeOf<MultiError<Inner>>(),
    _: (e) => expectTypeOf(e).toEqualTypeOf<UnexpectedError | AbortError>(),
  });
});
