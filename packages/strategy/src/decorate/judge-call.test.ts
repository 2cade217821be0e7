import { deserializeError, serializeError } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { abortAfter, endings, slow, useFakeTime } from "../../test/actors.js";
import { circuitBreaker, fallback, limit, OverloadedError, race, rateLimit } from "../index.js";
import { retry, share, strategy, timeout, wrapAsync, type AsyncStrategy } from "../index.js";

useFakeTime();

type Subject = AsyncStrategy<unknown, unknown, unknown>;
const touchy = { failures: 1 };

describe("a deadline outside", () => {
  it("spares a healthy backup that was left too little of it", async () => {
    const dead = circuitBreaker(timeout(slow("dead", Infinity), 250), { failures: 3 });
    const healthy = circuitBreaker(timeout(slow("healthy", 100, "ok"), 250), { failures: 3 });
    const subject = timeout(fallback([dead, healthy]), 300);
    for (let run = 0; run < 3; run++) await endings(subject.run(1));
    expect([dead.state, healthy.state]).toEqual(["open", "closed"]);
    expect(await endings(subject.run(1))).toEqual([expect.stringMatching(/^ok/)]);
  });

  it.each([
    [150, "open"],
    [151, "closed"],
  ])("of 300 ms leaves a call that began after %d ms %s", async (ms, state) => {
    const breaker = circuitBreaker(slow("b", Infinity), touchy);
    await endings(timeout(fallback([slow("a", ms, "err"), breaker]), 300).run(1));
    expect(breaker.state).toBe(state);
  });
});

describe("slowMs", () => {
  it("counts the moment a call has run that long, once, and lets it go on", async () => {
    const onStateChange = vi.fn();
    const breaker = circuitBreaker(slow("a", 90, "ok", "err"), {
      failures: 3,
      slowMs: 50,
      onStateChange,
    });
    expect(await endings(breaker.run(1), breaker.run(1))).toEqual(["ok at 90", "Down at 90"]);
    const third = breaker.run(1);
    await vi.advanceTimersByTimeAsync(49);
    expect(breaker.state).toBe("closed");
    await vi.advanceTimersByTimeAsync(1);
    expect(onStateChange.mock.calls).toMatchObject([[{ to: "open", error: { data: { ms: 50 } } }]]);
    await endings(third);
  });

  it.each([
    [40, "open"],
    [60, "closed"],
  ])(
    "of %d, under a hedge or an abort at 50, leaves a dead server's circuit %s",
    async (slowMs, state) => {
      const [hedged, left] = [1, 2].map(() =>
        circuitBreaker(slow("a", Infinity), { ...touchy, slowMs }),
      );
      await endings(
        race([hedged!, slow("b", 0, "ok")], { staggerMs: 50 }).run(1),
        left!.run(1, { signal: abortAfter(50) }),
      );
      expect([hedged!.state, left!.state]).toEqual([state, state]);
    },
  );

  it("times a sync strategy too, which stays sync", () => {
    const blocking = strategy("a", (ms: number) => ok(void vi.advanceTimersByTime(ms)));
    const breaker = circuitBreaker(blocking, { ...touchy, slowMs: 50 });
    expect([breaker.run(49).isOk(), breaker.state]).toEqual([true, "closed"]);
    expect([breaker.run(50).isOk(), breaker.state]).toEqual([true, "open"]);
  });
});

describe("our own queues", () => {
  const full = (s: Subject) => limit(s, { concurrency: 1, queue: 0 });
  const queued = (s: Subject) => limit(s, { concurrency: 1 });

  it.each<[string, (s: Subject) => Subject]>([
    ["a full queue", full],
    ["a wait too long", (s) => limit(s, { concurrency: 1, waitMs: 5 })],
    ["a rate", (s) => rateLimit(s, { calls: 1, perMs: 99, queue: 0 })],
    [
      "a limiter that is down",
      (s) => rateLimit(s, { limiter: () => Promise.reject(new Error("down")) }),
    ],
    ["refusals that a retry gathered", (s) => retry(full(s), { delayMs: 1 })],
    [
      "a refusal as a cause",
      (s) =>
        wrapAsync(full(s), (n, next) => next(n).mapErr((cause) => new Error("busy", { cause }))),
    ],
    ["a timeout spent in the queue", (s) => timeout(queued(s), 45)],
    ["a timeout spent between refusals", (s) => timeout(retry(full(s), { delayMs: 200 }), 45)],
  ])("%s does not count, and shouldCount is not asked", async (_what, make) => {
    const shouldCount = vi.fn(() => true);
    const breaker = circuitBreaker(make(slow("a", 40, "ok")), { ...touchy, shouldCount });
    const [, second] = await endings(breaker.run(1), breaker.run(2));
    expect(second).not.toMatch(/^ok/);
    expect([breaker.state, shouldCount.mock.calls]).toEqual(["closed", []]);
  });

  it("are left out of a deadline outside, and of slowMs, for all who share a call", async () => {
    const shared = share(queued(slow("a", 40, "ok")), (n) => n as number);
    const breaker = circuitBreaker(shared, { ...touchy, slowMs: 41 });
    const runs = [1, 2, 2, 3].map((n) => breaker.run(n));
    await endings(...runs, timeout(breaker, 130).run(4));
    expect(breaker.state).toBe("closed");
  });

  it("do not hide a call that is slow once it has left them", async () => {
    const paced = rateLimit(slow("a", 60, "ok"), { calls: 1, perMs: 100 });
    const breaker = circuitBreaker(paced, { ...touchy, slowMs: 50 });
    const runs = [paced.run(1), breaker.run(2)];
    await vi.advanceTimersByTimeAsync(149);
    expect(breaker.state).toBe("closed");
    await vi.advanceTimersByTimeAsync(1);
    expect(breaker.state).toBe("open");
    await endings(...runs);
  });

  it("do not hide a real failure beside a refusal", async () => {
    const busy = full(slow("a", 40, "ok"));
    const breaker = circuitBreaker(fallback([busy, slow("b", 0, "err")]), touchy);
    await endings(busy.run(1), breaker.run(2));
    expect(breaker.state).toBe("open");
  });

  it("are not the server's own OverloadedError, nor a cause that runs in a circle", () => {
    const theirs = new OverloadedError({ strategy: "db", reason: "queue-full" });
    const circle = new Error("round");
    circle.cause = circle;
    for (const error of [deserializeError(serializeError(theirs), [OverloadedError]), circle]) {
      const breaker = circuitBreaker(
        strategy("a", () => err(error)),
        touchy,
      );
      expect([breaker.run(1).isErr(), breaker.state]).toEqual([true, "open"]);
    }
  });
});
