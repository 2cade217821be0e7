import { ok } from "neverthrow";
import { expect, it } from "vitest";
import { bad, finish, good, listen, never, slow, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, circuitBreaker, fallback, race, retry, timeout } from "../index.js";

useFakeTime();

it("tells of each function run or passed over, with its time and its error", async () => {
  const { events, onEvent } = listen();
  await finish(fallback([good("a", never), slow("b", 30, "err"), good("c")]).run(1, { onEvent }));
  const [id, error] = [expect.any(Number), expect.objectContaining({ name: "Down" })];
  expect(events).toStrictEqual([
    { type: "skip", strategy: "a" },
    { type: "start", strategy: "b", id },
    { type: "failure", strategy: "b", id, ms: 30, error },
    { type: "start", strategy: "c", id },
    { type: "success", strategy: "c", id, ms: 0 },
  ]);
});

it("tells of a timeout once, as the end of the function, and not of its late result", async () => {
  const { events, log, onEvent } = listen();
  const tree = fallback([timeout(slow("a", 20, "err"), 10), slow("b", 50, "ok")]);
  await finish(tree.run(1, { onEvent }));
  expect(log).toEqual(["start a", "failure a", "start b", "success b"]);
  expect(events[1]).toMatchObject({ ms: 10, error: { name: "TimeoutError" } });
});

it("tells of a combination's timeout once, after aborting each of its functions", async () => {
  const { log, onEvent } = listen();
  await finish(timeout(race([slow("a", 20, "ok"), slow("b", 20, "ok")]), 10).run(1, { onEvent }));
  expect(log).toEqual(["start a", "start b", "abort a", "abort b", "failure race"]);
});

it("tells of a timeout that passes while no function runs", async () => {
  const { events, log, onEvent } = listen();
  await finish(timeout(retry(bad("a")), 10).run(1, { onEvent }));
  expect(log).toEqual(["start a", "failure a", "failure a"]);
  expect(events[2]).not.toHaveProperty("ms");
});

it("tells of an open circuit that a fallback recovers from", () => {
  const tree = fallback([circuitBreaker(bad("a"), { failures: 1 }), good("b")]);
  expect(tree.run(1).isOk()).toBe(true);
  const { events, onEvent } = listen();
  expect(tree.run(1, { onEvent }).isOk()).toBe(true);
  expect(events[0]).toMatchObject({ type: "failure", error: { name: "CircuitOpenError" } });
});

it("ends a race's loser with abort, and keeps it silent while the run goes on", async () => {
  const { log, onEvent } = listen();
  await finish(race([retry(slow("a", 20, "err")), slow("b", 10, "ok")]).run(1, { onEvent }));
  expect(log).toEqual(["start a", "start b", "success b", "abort a"]);
});

it("gives the error of a function that fails after an abort", async () => {
  const { events, onEvent } = listen();
  const controller = new AbortController();
  const run = slow("a", 20, "err").run(1, { onEvent, signal: controller.signal });
  controller.abort();
  await finish(run);
  expect(events[1]).toMatchObject({ type: "abort", ms: 20, error: { name: "Down" } });
});

it("hears nothing after the run settles, even from work that was not awaited", async () => {
  const { log, onEvent } = listen();
  const careless = asyncStrategy("a", (input: number, context) => {
    void slow("b", 10, "ok").run(input, context).unwrapOr("");
    return ok(1);
  });
  await finish(careless.run(1, { onEvent }));
  expect(log).toEqual(["start a", "start b", "success a", "abort b"]);
});

it("is not disturbed by a listener that throws or rejects", async () => {
  const throws = () => {
    throw new Error("boom");
  };
  const rejects = (() => Promise.reject(new Error("boom"))) as () => void;
  for (const onEvent of [throws, rejects]) {
    const tree = fallback([good("a", never), timeout(slow("b", 20, "ok"), 10), good("c")]);
    expect((await finish(tree.run(1, { onEvent }))).result).toEqual(ok("c"));
  }
});

it("pairs each start with its end by an id, among namesakes and across runs", async () => {
  const { events, onEvent } = listen();
  const tree = race([slow("a", 30, "ok"), slow("a", 10, "ok"), timeout(slow("a", 30, "ok"), 5)]);
  await finish(tree.run(1, { onEvent }));
  expect(good("a").run(1, { onEvent }).isOk()).toBe(true);
  const ids = [...new Set(events.map(({ id }) => id))];
  const story = ids.map((id) => events.filter((event) => event.id === id).map(({ type }) => type));
  expect(story.join(" ")).toBe("start,abort start,success start,failure start,success");
});

it("numbers the attempts of the nearest retry, for a timeout and a refusal too", async () => {
  const { events, onEvent } = listen();
  const guarded = circuitBreaker(timeout(slow("a", Infinity), 5), { failures: 2 });
  await finish(fallback([retry(retry(guarded), { attempts: 1 }), good("b")]).run(1, { onEvent }));
  expect(events.map(({ attempt }) => attempt)).toEqual([1, 1, 2, 2, 3, undefined, undefined]);
});
