import { Effect, Semaphore } from "effect";
import { CircuitBreaker, RateLimiter } from "effect/persistence";
import { expect, expectTypeOf } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { overlap, stubborn } from "./comparison-probes.js";

const { flip, runPromise, runSync } = Effect;

/** The state that a second breaker on the same store sees after these calls, of which `x` fails. */
function after(calls: string, tripPolicy: CircuitBreaker.TripPolicy): Promise<string> {
  const make = CircuitBreaker.make({ tripPolicy, openDuration: "1 hour" });
  return Effect.gen(function* () {
    const [breaker, second] = [yield* make, yield* make];
    for (const call of calls) {
      const work: Effect.Effect<void, string> = call === "x" ? Effect.fail("Down") : Effect.void;
      yield* Effect.ignore(work.pipe(breaker.execute({ key: "db" })));
    }
    return (yield* second.state("db"))._tag;
  }).pipe(Effect.scoped, Effect.provide(CircuitBreaker.layerStoreMemory()), runPromise);
}

cells(
  "Effect",
  {
    "A failure comes back as: A typed failure"() {
      const failure = runSync(flip(Effect.retry(Effect.fail(503 as const), { times: 1 })));
      expectTypeOf(failure).toEqualTypeOf<503>();
      expect(failure).toBe(503);
    },
    "After the last retry: The last failure"() {
      let attempt = 0;
      const retried = Effect.retry(
        Effect.failSync(() => ++attempt),
        { times: 2 },
      );
      expect(runSync(flip(Effect.sandbox(retried))).reasons).toMatchObject([{ error: 3 }]);
    },
    async "A breaker opens on: Consecutive failures, or a rate over calls"() {
      expect(await after("x.x", CircuitBreaker.consecutive(2))).toBe("Closed");
      expect(await after(".xx", CircuitBreaker.consecutive(2))).toBe("Open");
      const rate = CircuitBreaker.rate({ threshold: 0.6, size: 4, minimumCalls: 4 });
      expect(await after("........xx.x", rate)).toBe("Open");
    },
    async "A breaker's state: Is in a store, such as Redis"() {
      expect(await after("x", CircuitBreaker.consecutive(1))).toBe("Open");
      expect(Object.keys(CircuitBreaker)).toContain("layerStoreRedis");
    },
    async "Limit on calls at once: `Semaphore`"() {
      const [probe, semaphore] = [overlap(), Semaphore.makeUnsafe(2)];
      const call = semaphore.withPermit(Effect.promise(probe.job));
      await Promise.all([1, 2, 3, 4].map(() => runPromise(call)));
      expect(probe.most).toBe(2);
    },
    async "Limit on calls per second: `RateLimiter`"() {
      const admitted = Effect.flatMap(RateLimiter.make, (limiter) => {
        const call = limiter.consume({ key: "db", limit: 2, window: "1 hour" });
        return Effect.all([call, call, call].map(Effect.isSuccess));
      }).pipe(Effect.provide(RateLimiter.layerStoreMemory));
      expect(await runPromise(admitted)).toEqual([true, true, false]);
    },
    "A fallback for sync code: Stays sync under `runSync`"() {
      expect(runSync(Effect.catch(Effect.fail("Down"), () => Effect.succeed(5)))).toBe(5);
    },
  },
  "Protecting a call",
);

claims({
  async "None of them can stop a promise that ignores a timeout's signal"() {
    const { job, finish } = stubborn();
    const failure = await runPromise(flip(Effect.timeout(Effect.promise(job), 1)));
    expect(failure._tag).toBe("TimeoutError");
    expect(await finish()).toEqual({ wasAborted: true, wentOn: true });
  },
});
