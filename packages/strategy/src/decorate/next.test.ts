import { deserializeError, serializeError, throwOnErr, TimeoutError } from "@muster/result";
import { getEventListeners } from "node:events";
import { err, ok, ResultAsync } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { abortAfter, bad, Down, endings, errorOf, finish, good } from "../../test/actors.js";
import { keptBy, listen, slow, startsOf, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, circuitBreaker, fallback, intercept, limit } from "../index.js";
import { OverloadedError, protect, retry, strategy, timeout, wrap, wrapAsync } from "../index.js";
import type { AsyncStrategy } from "../index.js";

useFakeTime();

type Subject = AsyncStrategy<unknown, unknown, unknown>;
const touchy = { failures: 1 };
const until = (s: Subject, signal: () => AbortSignal): Subject =>
  wrapAsync(s, (input, next) => next(input, { signal: signal() }));

/** The guide's timeout. Fake time does not reach `AbortSignal.timeout`, so this imitates it. */
const ownTimeout = (s: Subject, ms: number) =>
  until(s, () => abortAfter(ms, new DOMException("Too late", "TimeoutError")));

describe.each<[string, (s: Subject, ms: number) => Subject]>([
  ["timeout", timeout],
  ["a timeout of one's own", ownTimeout],
])("%s", (_name, within) => {
  it("passes on a Result that comes in time, and leaves its signal alone", async () => {
    const a = slow("a", 10, "ok", "err");
    const subject = within(a, 50);
    expect(await endings(subject.run(1), subject.run(1))).toEqual(["ok at 10", "Down at 10"]);
    expect(a.calls[0]!.context.signal.aborted).toBe(false);
  });

  it("fails at the deadline, with the error that it aborts the function with", async () => {
    const a = slow("a", Infinity);
    const { log, onEvent } = listen();
    const { result, at } = await finish(within(a, 50).run(1, { onEvent }));
    expect(errorOf(result)).toBeInstanceOf(TimeoutError);
    expect([errorOf(result), at]).toMatchObject([{ data: { ms: 50 } }, 50]);
    expect(a.calls[0]!.context.signal.reason).toBe(errorOf(result));
    expect(log).toEqual(["start a", "failure a"]);
  });

  it("ends at once when the caller aborts, and passes the reason on", async () => {
    const a = slow("a", Infinity);
    const signal = abortAfter(5, "left");
    expect(await endings(within(a, 50).run(1, { signal }))).toEqual(["AbortError at 5"]);
    expect(a.calls[0]!.context.signal.reason).toBe("left");
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it("keeps the failures so far", async () => {
    const { result } = await finish(within(retry(bad("a")), 10).run(1));
    expect(keptBy(errorOf(result))).toEqual(["attempt 1: Down"]);
  });

  it("is counted by a breaker inside, if the call had half of the time", async () => {
    const [dead, backup] = [1, 2].map(() => circuitBreaker(slow("a", Infinity), touchy));
    const hurried = fallback([slow("b", 40, "err"), backup!]);
    await endings(within(dead!, 50).run(1), within(hurried, 50).run(1));
    expect([dead!.state, backup!.state]).toEqual(["open", "closed"]);
  });

  it("is counted by a breaker outside, unless it was spent in a queue", async () => {
    const queued = limit(slow("a", 40, "ok"), { concurrency: 1 });
    const [dead, busy] = [slow("a", Infinity), queued].map((s) =>
      circuitBreaker(within(s, 50), touchy),
    );
    await endings(queued.run(1), dead!.run(1), busy!.run(1));
    expect([dead!.state, busy!.state]).toEqual(["open", "closed"]);
  });

  it("leaves later outcomes to discard and onLateFailure", async () => {
    const [discard, onLateFailure] = [vi.fn(), vi.fn()];
    const real = slow("a", 20, "ok", "err");
    const a = asyncStrategy("a", (n: unknown) => real.run(n), { discard, onLateFailure });
    await endings(within(a, 10).run(1), within(a, 10).run(1));
    expect(discard.mock.calls).toEqual([["a"]]);
    expect(onLateFailure.mock.calls).toEqual([[new Down({ who: "a" })]]);
  });

  it("keeps a slot taken until the function ends", async () => {
    const a = slow("a", 30, "ok");
    const subject = limit(within(a, 10), { concurrency: 1 });
    await endings(subject.run(1), subject.run(2));
    expect(startsOf(a)).toEqual([0, 30]);
  });

  it("ends an intercepted call at the deadline", async () => {
    const onEnd = vi.fn();
    await endings(intercept(within(slow("a", Infinity), 10), () => onEnd).run(1));
    expect(onEnd.mock.calls).toMatchObject([[{ type: "failure", error: { data: { ms: 10 } } }]]);
  });

  it("waits with a grace period outside", async () => {
    const subject = timeout(within(slow("a", 30, "ok"), 20), 10, { graceMs: 50 });
    expect(await endings(subject.run(1))).toEqual(["ok at 30"]);
  });
});

describe("next with a signal", () => {
  it("understands the real AbortSignal.timeout", async () => {
    const breaker = circuitBreaker(slow("a", Infinity), touchy);
    const error = errorOf(await until(breaker, () => AbortSignal.timeout(1)).run(1));
    expect([error, breaker.state]).toMatchObject([{ cause: { name: "TimeoutError" } }, "open"]);
    expect(TimeoutError.is(error)).toBe(true);
  });

  it("fails with an AbortError for any other reason, which no breaker inside counts", async () => {
    const breaker = circuitBreaker(retry(bad("a")), touchy);
    const signal = abortAfter(5, "enough");
    const { result, at } = await finish(until(breaker, () => signal).run(1));
    expect([errorOf(result), at]).toMatchObject([{ name: "AbortError", cause: "enough" }, 5]);
    expect([keptBy(errorOf(result)), breaker.state]).toEqual([["attempt 1: Down"], "closed"]);
  });

  it.each([
    ["left", "AbortError"],
    [new TimeoutError({ ms: 9 }), "TimeoutError"],
  ])("calls nothing if it has already fired with %s", async (reason, name) => {
    const a = slow("a", 0, "ok");
    const run = until(a, () => AbortSignal.abort(reason)).run(1);
    expect([await endings(run), a.calls]).toEqual([[`${name} at 0`], []]);
  });

  it("leaves no listener on a signal that lives on", async () => {
    const { signal } = new AbortController();
    const subject = until(slow("a", 10, "ok"), () => signal);
    await endings(subject.run(1), subject.run(1, { signal: abortAfter(5) }));
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it.each([
    [{ singal: undefined }, 'Did you mean "signal"?'],
    [{ signal: 5 }, "an AbortSignal"],
    [new AbortController().signal, "pass { signal }"],
  ])("refuses the options %o", async (options, message) => {
    const result = await wrapAsync(good("a"), (n, next) => next(n, options as never)).run(1);
    expect(errorOf(result).message).toContain(message);
  });

  it("ignores the index that map passes, and takes a context", async () => {
    const subject = wrapAsync(good("a"), (n, next, context) =>
      ResultAsync.combine([...[n, n].map(next), next(n, context)]),
    );
    expect(await subject.run(1)).toEqual(ok(["a", "a", "a"]));
  });
});

describe("a wrapper's OverloadedError", () => {
  const busy = () => new OverloadedError({ strategy: "a", reason: "queue-full" });
  const received = () => deserializeError(serializeError(busy()), [OverloadedError]);

  it.each<[string, () => Parameters<typeof circuitBreaker>[0], string]>([
    ["made before next", () => wrapAsync(good("a"), () => err(busy())), "closed"],
    ["made in a sync wrapper", () => wrap(good("a"), () => err(busy())), "closed"],
    ["made after next", () => wrapAsync(bad("a"), (n, next) => next(n).mapErr(busy)), "open"],
    ["deserialized", () => wrapAsync(good("a"), () => err(received())), "open"],
  ])("is counted only if it may come from a server: %s", async (_how, make, state) => {
    const breaker = circuitBreaker(make(), touchy);
    const result = await breaker.run(1);
    expect([OverloadedError.is(errorOf(result)), breaker.state]).toEqual([true, state]);
  });

  it("ends a protected run at once", async () => {
    const refusing = wrapAsync(good("a"), () => err(busy()));
    const guarded = protect(refusing, { retry: {}, circuitBreaker: touchy });
    expect(await endings(guarded.run(1))).toEqual(["OverloadedError at 0"]);
    expect(guarded.circuit.state).toBe("closed");
  });
});

it("counts the throw of throwOnErr as its Err, in functions and in wrappers", async () => {
  const now = throwOnErr(() => err("sold out"));
  const later = throwOnErr(() => Promise.resolve(err("sold out")));
  const subjects = [
    strategy("a", now),
    asyncStrategy("a", now),
    asyncStrategy("a", later),
    wrap(good("a"), now),
    wrapAsync(good("a"), later),
  ];
  for (const subject of subjects) expect(await subject.run(1)).toEqual(err("sold out"));
});
