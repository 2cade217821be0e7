import { ok } from "neverthrow";
import { expect, it, vi } from "vitest";
import { abortAfter, endings, errorOf, keptBy, listen } from "../../test/actors.js";
import { slow, startsOf, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, fallback, protect, retry, share, timeout } from "../index.js";

useFakeTime();

const itself = (key: unknown) => key as string | undefined;

it.each(["ok", "err"] as const)(
  "shares one call's %s among runs with one key, and caches nothing",
  async (ending) => {
    const a = slow("a", 10, ending);
    const shared = share(a, itself);
    const runs = [shared.run("x"), shared.run("y")];
    await vi.advanceTimersByTimeAsync(5);
    runs.push(shared.run("x"));
    await endings(...runs);
    expect(await runs[2]).toBe(await runs[0]);
    await endings(shared.run("x"));
    expect(startsOf(a)).toEqual([0, 0, 10]);
  },
);

it.each([undefined, null])("shares nothing under the key %s", async (key) => {
  const a = slow("a", 10, "ok");
  const shared = share(a, itself);
  await endings(shared.run(key), shared.run(key));
  expect(a.calls).toHaveLength(2);
});

it("goes on for the others when its first caller leaves, and ends that one's events", async () => {
  const a = slow("a", 10, "ok");
  const shared = share(a, itself);
  const { log, onEvent } = listen();
  const runs = [shared.run("x", { signal: abortAfter(3), onEvent }), shared.run("x")];
  expect(await endings(...runs)).toEqual(["AbortError at 3", "ok at 10"]);
  expect([a.calls[0]!.context.signal.aborted, log]).toEqual([false, ["start a", "abort a"]]);
});

it("is aborted when the last has left, and a later run does not join the aborted call", async () => {
  const a = slow("a", 10, "err", "ok");
  const shared = share(a, itself);
  const left = ["first", "last"].map((why, n) =>
    shared.run("x", { signal: abortAfter(3 + n, why) }),
  );
  await vi.advanceTimersByTimeAsync(4);
  expect(a.calls[0]!.context.signal.reason).toBe("last");
  const fresh = shared.run("x");
  await vi.advanceTimersByTimeAsync(7);
  expect(await endings(fresh, shared.run("x"))).toEqual(["ok at 14", "ok at 14"]);
  expect([startsOf(a), (await left[0]!).isErr()]).toEqual([[0, 4], true]);
});

it("shows the call's failures so far to any caller that runs out of time", async () => {
  const shared = share(retry(slow("a", 0, "err"), { jitter: false }), itself);
  const runs = [shared.run("x"), timeout(shared, 150).run("x")];
  await endings(...runs);
  expect(keptBy(errorOf(await runs[1]!))).toEqual(["attempt 1: Down", "attempt 2: Down"]);
});

it.each([
  () => {
    throw new Error("boom");
  },
  () => ["an", "array"],
  () => Promise.reject(new Error("boom")),
])("fails the run if keyOf throws, or gives what could never match (%#)", async (keyOf) => {
  const a = slow("a", 0, "ok");
  expect(await endings(share(a, keyOf as never).run(1))).toEqual(["UnexpectedError at 0"]);
  expect([a.calls, await share(a, () => 0).run(1)]).toEqual([[expect.anything()], ok("a")]);
});

it("tells the next listener of a failure once the first caller has left", async () => {
  const whole = fallback([share(slow("a", 10, "err"), () => 1), slow("b", 0, "ok")]);
  const [first, second, third] = [listen(), listen(), listen()];
  await endings(
    whole.run(1, { onEvent: first.onEvent, signal: abortAfter(5) }),
    whole.run(2, { onEvent: second.onEvent }),
    whole.run(3, { onEvent: third.onEvent }),
  );
  expect([first.log, second.log, third.log]).toEqual([
    ["start a", "abort a"],
    ["failure a", "start b", "success b"],
    ["start b", "success b"],
  ]);
});

it("starts a new call beside one that hangs, so that steady traffic recovers", async () => {
  const [hung, healthy] = [slow("a", Infinity), slow("a", 1, "ok")];
  const server = asyncStrategy("a", (n: unknown) => (hung.calls.length ? healthy : hung).run(n));
  const guarded = protect(share(server, itself), { timeout: 10, retry: { delayMs: 3 } });
  const runs = [];
  for (let n = 0; n < 100; n++) {
    runs.push(guarded.run("x"));
    await vi.advanceTimersByTimeAsync(2);
  }
  const ended = await endings(...runs);
  expect(ended.slice(10).filter((ending) => !ending.startsWith("ok"))).toEqual([]);
});

it.each([
  [new DOMException("Too late", "TimeoutError"), [0, 30]],
  ["the user left", [0]],
])("after a caller has left with %s, starts calls at %o", async (reason, starts) => {
  const a = slow("a", 50, "ok");
  const shared = share(a, itself);
  const runs = [10, 20].map((ms) => shared.run("x", { signal: abortAfter(ms, reason) }));
  runs.push(shared.run("x"));
  // The end of the first call, at 50, must not make the key forget the second.
  for (const gap of starts.length > 1 ? [29, 1, 25] : [29, 1]) {
    await vi.advanceTimersByTimeAsync(gap);
    runs.push(shared.run("x"));
  }
  await endings(...runs);
  expect([await runs[2], await runs[3]]).toEqual([ok("a"), ok("a")]);
  expect(startsOf(a)).toEqual(starts);
});
