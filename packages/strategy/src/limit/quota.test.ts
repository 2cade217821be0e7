import { expect, it, vi } from "vitest";
import { abortAfter, endings, errorOf, keptBy, slow, useFakeTime } from "../../test/actors.js";
import { circuitBreaker, protect, rateLimit } from "../index.js";

useFakeTime();

const cost = (input: unknown) => input as number;
const quota = { calls: 10, perMs: 100, cost };

it("takes each run's cost from the quota, and lets no cheap run overtake", async () => {
  const subject = rateLimit(slow("a", 0, "ok"), quota);
  const runs = [6, 5, 1, 0, 10].map((n) => subject.run(n));
  const ended = ["ok at 0", "ok at 100", "ok at 100", "ok at 100", "ok at 200"];
  expect(await endings(...runs)).toEqual(ended);
});

it("waits only until enough of the quota is free", async () => {
  const subject = protect(slow("a", 0, "ok"), { rateLimit: quota });
  for (const n of [3, 3, 4]) {
    expect((await subject.run(n)).isOk()).toBe(true);
    await vi.advanceTimersByTimeAsync(10);
  }
  expect(await endings(subject.run(5))).toEqual(["ok at 110"]);
});

it("lets a cheap run go as soon as the expensive one before it leaves", async () => {
  const subject = rateLimit(slow("a", 0, "ok"), quota);
  const runs = [subject.run(6), subject.run(9, { signal: abortAfter(5) }), subject.run(4)];
  expect(await endings(...runs)).toEqual(["ok at 0", "AbortError at 5", "ok at 5"]);
});

it("adds fractions without a rounding error", async () => {
  const subject = rateLimit(slow("a", 0, "ok"), { ...quota, calls: 1 });
  const ended = await endings(...Array.from({ length: 21 }, () => subject.run(0.05)));
  expect(ended.slice(19)).toEqual(["ok at 0", "ok at 100"]);
});

it.each([11, -1, NaN, Infinity, "3", undefined, Promise.resolve(1)])(
  "fails a run that costs %s at once, even behind a queue, and blames no server",
  async (bad) => {
    const subject = circuitBreaker(rateLimit(slow("a", 0, "ok"), quota), { failures: 1 });
    const runs = [10, 10, bad].map((n) => subject.run(n));
    expect(await endings(...runs)).toEqual(["ok at 0", "ok at 100", "UnexpectedError at 0"]);
    expect(errorOf(await runs[2]!).message).toContain("what cost returns");
    expect(subject.state).toBe("closed");
  },
);

it("gives a limiter the cost each time it asks, and no argument without one", async () => {
  const limiter = vi.fn((..._cost: number[]) => 0).mockReturnValueOnce(5);
  const counted = vi.fn(cost);
  await endings(rateLimit(slow("a", 0, "ok"), { limiter, cost: counted }).run(7));
  await endings(rateLimit(slow("a", 0, "ok"), { limiter }).run(7));
  expect([limiter.mock.calls, counted.mock.calls]).toEqual([[[7], [7], []], [[7]]]);
});

it("refuses a cost that is no function", () => {
  expect(() => rateLimit(slow("a", 0, "ok"), { ...quota, cost: 5 as never })).toThrow(
    "Expected cost to be a function",
  );
});

it("ends a protected run at an impossible cost, and keeps the attempts before it", async () => {
  const costs = [1, 11, 11];
  const rateLimit = { ...quota, cost: () => costs.shift()! };
  const run = protect(slow("a", 0, "err"), { rateLimit, retry: { delayMs: 0 } }).run(1);
  expect([await endings(run), costs]).toEqual([["UnexpectedError at 0"], [11]]);
  const error = errorOf(await run);
  expect([error.cause, keptBy(error)]).toEqual([expect.any(RangeError), ["attempt 1: Down"]]);
});
