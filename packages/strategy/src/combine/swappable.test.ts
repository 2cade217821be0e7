import { ok } from "neverthrow";
import { expect, it } from "vitest";
import { finish, good, never, slow, useFakeTime, type Down } from "../../test/actors.js";
import { choose, circuitBreaker, fallback, retry, swappable } from "../index.js";

useFakeTime();

it("runs the strategy set last, also inside a combination made earlier", () => {
  const live = swappable(good("a"));
  const outer = fallback([circuitBreaker(live)]);
  expect(outer.run(1)).toEqual(ok("a"));
  const next = good("b");
  live.swap(next);
  expect(live.current).toBe(next);
  expect([live.name, live.run(1), outer.run(1)]).toEqual(["swappable", ok("b"), ok("b")]);
});

it("lets a run under way finish on the old strategy, retries included", async () => {
  const live = swappable<unknown, string, Down>(slow("old", 10, "err", "ok"));
  const run = retry(live).run(1);
  live.swap(good("new"));
  expect((await finish(run)).result).toEqual(ok("old"));
  expect(await live.run(1)).toEqual(ok("new"));
});

it("shows a picker the condition of the current strategy", () => {
  const live = swappable(good("a", never));
  const outer = choose([live, good("other")]);
  expect([outer.run(1), live.run(1)]).toEqual([ok("other"), ok("a")]);
  expect(live.explain(1)).toMatchObject({
    applies: false,
    reason: "pigs fly",
    members: [{ name: "a" }],
  });
  live.swap(good("b"));
  expect(outer.run(1)).toEqual(ok("b"));
});

it("holds an async strategy only if it was made async", async () => {
  const sync = swappable(good("a"));
  expect(() => sync.swap(slow("b", 0, "ok") as never)).toThrow("made without { async: true }");
  expect(sync.run(1)).toEqual(ok("a"));
  const either = swappable<unknown, string, Down>(good("a"), { async: true });
  either.swap(slow("b", 0, "ok"));
  expect(await either.run(1)).toEqual(ok("b"));
});

it("refuses a strategy that contains it, which would never end", () => {
  const live = swappable(good("a"), { when: () => true });
  expect(() => live.swap(choose([circuitBreaker(live)]) as never)).toThrow("build on its .current");
  live.swap(circuitBreaker(live.current) as never);
  expect(live.run(1)).toEqual(ok("a"));
});
