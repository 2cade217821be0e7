// A breaker admits a call before it queues, and may have opened by the time its turn comes.
import { ok } from "neverthrow";
import { expect, it, vi } from "vitest";
import { circuitBreaker, intercept, limit, protect, rateLimit } from "../src/index.js";
import { asyncStrategy, timeout, wrapAsync, type AsyncStrategy } from "../src/index.js";
import { endings, errorOf, listen, slow, startsOf, useFakeTime } from "./actors.js";

useFakeTime();

const one = { concurrency: 1 };
const rate = { calls: 1, perMs: 10 };

it.each([{ limit: one }, { rateLimit: rate }, { limit: { concurrency: 2 }, rateLimit: rate }])(
  "refuses the waiters of an isolated circuit, and loses no slot (%o)",
  async (policy) => {
    const a = slow("a", 10, "ok");
    const guarded = protect(a, { ...policy, circuitBreaker: {}, retry: {} });
    const { log, onEvent } = listen();
    const runs = [guarded.run(1), guarded.run(2), guarded.run(3, { onEvent })];
    guarded.circuit.isolate();
    const refused = "CircuitOpenError at 10";
    expect(await endings(...runs)).toEqual(["ok at 10", refused, refused]);
    expect(errorOf(await runs[2]!)).toHaveProperty("data.isolated", true);
    expect(log).toEqual(["failure a"]);
    guarded.circuit.reset();
    expect(await endings(guarded.run(4))).toEqual(["ok at 20"]);
  },
);

it("stops sending its queue to a server that is down, and does not ask shouldCount", async () => {
  const a = slow("a", 10, "err");
  const shouldCount = vi.fn(() => true);
  const breaker = circuitBreaker(limit(a, one), { failures: 1, shouldCount });
  const ended = await endings(...[1, 2, 3].map((n) => breaker.run(n)));
  expect(ended).toEqual(["Down at 10", "CircuitOpenError at 10", "CircuitOpenError at 10"]);
  expect(shouldCount).toHaveBeenCalledOnce();
});

it("refuses a run whose circuit opened while its limiter was answering", async () => {
  const limiter = () => new Promise<number>((resolve) => setTimeout(resolve, 5, 0));
  const breaker = circuitBreaker(rateLimit(slow("a", 0, "ok"), { limiter }));
  const run = breaker.run(1);
  breaker.isolate();
  expect(await endings(run)).toEqual(["CircuitOpenError at 5"]);
});

it("lets a probe wait its turn, but not a call from before the circuit opened", async () => {
  const a = slow("a", 1, "err", "ok");
  const breaker = circuitBreaker(rateLimit(a, rate), { failures: 1, resetMs: 2 });
  const early = [breaker.run(1), breaker.run(2)];
  await vi.advanceTimersByTimeAsync(5);
  const ended = await endings(...early, breaker.run(3));
  expect(ended.slice(1)).toEqual(["CircuitOpenError at 10", "ok at 11"]);
  expect(breaker.state).toBe("closed");
});

it("keeps its error from a layer in between, whose types do not expect it", async () => {
  const a = slow("a", 10, "ok");
  const breaker = circuitBreaker(
    limit(
      wrapAsync(limit(a, one), (n, next) => next(n)),
      { concurrency: 2 },
    ),
  );
  const runs = [breaker.run(1), breaker.run(2)];
  breaker.isolate();
  await endings(...runs);
  expect(startsOf(a)).toEqual([0, 10]);
});

type Subject = AsyncStrategy<unknown, unknown, unknown>;

it.each<[string, (s: Subject) => Subject]>([
  ["intercept", (s) => intercept(s, () => undefined)],
  ["timeout", (s) => timeout(s, 9999)],
  ["both", (s) => intercept(timeout(s, 9999, { graceMs: 5 }), () => undefined)],
])("refuses the waiters through %s", async (_what, between) => {
  const dead = slow("a", 10, "err");
  const breaker = circuitBreaker(between(limit(dead, one)), { failures: 3 });
  const ended = await endings(...Array.from({ length: 50 }, (_, n) => breaker.run(n)));
  expect([dead.calls.length, ended.at(-1)]).toEqual([3, "CircuitOpenError at 30"]);
});

it("lets a function make nested runs, one after another, through the limit that it is in", async () => {
  const crawl = asyncStrategy("crawl", async (depth: unknown, context) => {
    for (let n = 0; depth && n < 3; n++) expect(await limited.run(0, context)).toEqual(ok(0));
    return ok(depth);
  });
  const limited: Subject = limit(crawl, { concurrency: 2 });
  expect(await endings(circuitBreaker(limited).run(1))).toEqual(["ok at 0"]);
});
