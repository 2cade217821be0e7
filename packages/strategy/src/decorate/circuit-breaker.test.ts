import { TimeoutError } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { bad, errorOf, finish, good, slow, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, circuitBreaker, race, strategy, timeout } from "../index.js";

useFakeTime();

/** Ends as its input says. */
const echo = strategy("echo", (word: string) => (word === "ok" ? ok(word) : err(word)));
const echoLater = asyncStrategy("echo", async ([word, ms]: [string, number]) => {
  await new Promise((resolve) => setTimeout(resolve, ms));
  return echo.run(word);
});

/** The breaker's state after each call. */
function statesAfter(breaker: { run(word: string): unknown; state: string }, ...words: string[]) {
  return words.map((word) => (breaker.run(word), breaker.state));
}

it("opens after that many failures in a row", () => {
  const states = statesAfter(circuitBreaker(echo, { failures: 2 }), "no", "ok", "no", "no");
  expect(states).toEqual(["closed", "closed", "closed", "open"]);
});

it("by default opens at the fifth failure, for 30 seconds, and stays sync", () => {
  const breaker = circuitBreaker(echo);
  expect(statesAfter(breaker, "no", "no", "no", "no", "no").indexOf("open")).toBe(4);
  expect(vi.getTimerCount()).toBe(0);
  vi.advanceTimersByTime(1000);
  expect(errorOf(breaker.run("ok"))).toMatchObject({
    name: "CircuitOpenError",
    data: { strategy: "echo", retryAfterMs: 29_000 },
  });
});

it("opens again after a failed probe, and starts a new count after a good one", () => {
  const breaker = circuitBreaker(echo, { failures: 2, resetMs: 100 });
  statesAfter(breaker, "no", "no");
  vi.advanceTimersByTime(100);
  expect([breaker.state, ...statesAfter(breaker, "no", "ok")]).toEqual([
    "half-open",
    "open",
    "open",
  ]);
  vi.advanceTimersByTime(100);
  expect(statesAfter(breaker, "ok", "no", "no")).toEqual(["closed", "closed", "open"]);
});

it("lets exactly one probe through", async () => {
  const a = slow("a", 10, "err", "ok");
  const breaker = circuitBreaker(a, { failures: 1, resetMs: 100 });
  await finish(breaker.run(1));
  vi.advanceTimersByTime(100);
  const probe = breaker.run(1);
  expect(errorOf(await breaker.run(1))).toMatchObject({ data: { retryAfterMs: 100 } });
  expect(breaker.state).toBe("half-open");
  await finish(probe);
  expect([a.calls.length, breaker.state]).toEqual([2, "closed"]);
});

it("ignores late results from before it opened, whatever its state by then", async () => {
  const breaker = circuitBreaker(echoLater, { failures: 1, resetMs: 100 });
  const calls: [string, number][] = [
    ["no", 10],
    ["ok", 20],
    ["no", 50],
    ["no", 500],
  ];
  const runs = Promise.all(calls.map((call) => breaker.run(call)));
  await vi.advanceTimersByTimeAsync(109);
  expect(breaker.state).toBe("open");
  await vi.advanceTimersByTimeAsync(1);
  expect((await finish(breaker.run(["ok", 1]))).result).toEqual(ok("ok"));
  expect([(await runs).length, breaker.state]).toEqual([4, "closed"]);
});

it("neither counts nor forgives on an error that shouldCount refuses", () => {
  const breaker = circuitBreaker(echo, {
    failures: 2,
    resetMs: 100,
    shouldCount: (e) => e !== "404",
  });
  expect(statesAfter(breaker, "no", "404", "404", "no")).toEqual([
    "closed",
    "closed",
    "closed",
    "open",
  ]);
  vi.advanceTimersByTime(100);
  expect(statesAfter(breaker, "404", "ok")).toEqual(["half-open", "closed"]);
});

it("counts the failure when shouldCount throws", () => {
  const shouldCount = () => {
    throw new Error("boom");
  };
  const breaker = circuitBreaker(bad("a"), { failures: 1, shouldCount });
  expect([errorOf(breaker.run(1)).name, breaker.state]).toEqual(["UnexpectedError", "open"]);
});

describe("an abort", () => {
  it.each([undefined, new TimeoutError({ ms: 1 })])(
    "by the caller (%s) does not count",
    async (why) => {
      const breaker = circuitBreaker(slow("a", 10, "err"), { failures: 1 });
      const controller = new AbortController();
      const run = timeout(breaker, 50).run(1, { signal: controller.signal });
      controller.abort(why);
      await finish(run);
      expect(breaker.state).toBe("closed");
    },
  );

  it("of a probe that lost a race and hangs makes way for another probe", async () => {
    const a = slow("a", Infinity);
    const breaker = circuitBreaker(a, { failures: 1, resetMs: 0 });
    await finish(timeout(breaker, 1).run(1));
    const hedged = race([breaker, good("b")]);
    await finish(hedged.run(1));
    await finish(hedged.run(1));
    expect([a.calls.length, breaker.state]).toEqual([3, "half-open"]);
  });

  it.each([Infinity, 20])("by a timeout counts once, either way round (%d ms)", async (ms) => {
    for (const ending of ["ok", "err"] as const) {
      const inside = circuitBreaker(slow("a", ms, ending), { failures: 2 });
      const outside = circuitBreaker(timeout(slow("a", ms, ending), 10), { failures: 2 });
      for (const state of ["closed", "open"]) {
        await finish(timeout(race([inside]), 10).run(1));
        await finish(outside.run(1));
        expect([inside.state, outside.state]).toEqual([state, state]);
      }
    }
  });

  it("by a timeout counts when only the signal was handed on", async () => {
    const breaker = circuitBreaker(slow("a", Infinity), { failures: 1 });
    const outer = asyncStrategy("outer", (n: number, { signal }) => breaker.run(n, { signal }));
    await finish(timeout(outer, 10).run(1));
    expect(breaker.state).toBe("open");
  });
});
