import { findError, orThrow, serializeError, steps, UndoError } from "@muster/result";
import { err, ok } from "neverthrow";
import { expect, it, vi } from "vitest";
import { abortAfter, Down, endings, errorOf, finish, keptBy } from "../../test/actors.js";
import { listen, slow, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, circuitBreaker, compose, intercept, protect, race } from "../index.js";
import { retry, share, timeout, type AsyncStrategy } from "../index.js";

useFakeTime();

type Subject = AsyncStrategy<unknown, unknown, unknown>;
const graceful = (s: Subject) => timeout(s, 10, { graceMs: 50 });

it.each([
  [30, "ok", "ok at 30", "ok at 30"],
  [30, "err", "TimeoutError at 30", "AbortError at 30"],
  [Infinity, "ok", "TimeoutError at 60", "AbortError at 55"],
] as const)("waits for a function of %d ms that ends %s", async (ms, end, late, aborted) => {
  const subject = graceful(slow("a", ms, end));
  const runs = [subject.run(1), subject.run(1, { signal: abortAfter(5) })];
  expect(await endings(...runs)).toEqual([late, aborted]);
});

it.each([
  [30, undefined],
  [Infinity, "The grace period ended before the clean-up did."],
])("says whether a function of %d ms was cut short", async (ms, help) => {
  const subject = graceful(slow("a", ms, "err"));
  const runs = [subject.run(1), retry(subject).run(1, { signal: abortAfter(5) })];
  await endings(...runs);
  for (const run of runs) expect((errorOf(await run) as { help?: string }).help).toBe(help);
});

it("fires the signal at the deadline, and keeps the failure in a new error", async () => {
  let firedAt = NaN;
  const a = asyncStrategy("a", async (_input: unknown, { signal }) => {
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    firedAt = performance.now();
    return err(new Down({ who: "a" }, { cause: signal.reason }));
  });
  const error = errorOf((await finish(graceful(a).run(1))).result);
  expect([firedAt, keptBy(error)]).toEqual([10, [": Down"]]);
  expect(findError(error, Down.is)?.cause).toMatchObject({ name: "TimeoutError" });
  expect(findError(error, Down.is)?.cause).not.toBe(error);
  expect(JSON.stringify(serializeError(error))).toContain("a is down");
});

it("counts the grace period from the deadline, though the caller aborts later", async () => {
  const [hung, failing] = [slow("a", Infinity), slow("a", 40, "err")];
  const runs = [hung, failing].map((s) => graceful(s).run(1, { signal: abortAfter(30) }));
  expect(await endings(...runs)).toEqual(["AbortError at 60", "AbortError at 40"]);
  expect(findError(errorOf(await runs[1]!), Down.is)).toBeDefined();
});

it("does not wait when no function is running", async () => {
  const { result, at } = await finish(graceful(retry(slow("a", 0, "err"))).run(1));
  expect([at, keptBy(errorOf(result))]).toEqual([10, ["attempt 1: Down"]]);
});

it("shows a late success to a breaker outside, but a missed deadline to one inside", async () => {
  const inside = circuitBreaker(slow("a", 30, "ok"), { failures: 1 });
  const outside = circuitBreaker(graceful(inside), { failures: 1 });
  const run = outside.run(1);
  await vi.advanceTimersByTimeAsync(10);
  expect(inside.state).toBe("open");
  expect([await endings(run), outside.state]).toEqual([["ok at 30"], "closed"]);
});

it.each([
  [30, "ok", ["start a", "success a"], "success at 30"],
  [30, "err", ["start a", "abort a", "failure a"], "failure at 30"],
  [99, "ok", ["start a", "failure a"], "failure at 60"],
] as const)("reports a function of %d ms that ends %s", async (ms, end, events, intercepted) => {
  const { log, onEvent } = listen();
  const ends: string[] = [];
  const watched = intercept(graceful(slow("a", ms, end)), () => ({ type }) => {
    ends.push(`${type} at ${performance.now()}`);
  });
  await endings(watched.run(1, { onEvent }));
  expect([log, ends]).toEqual([events, [intercepted]]);
});

it("discards only a success that comes after the grace period", async () => {
  const discard = vi.fn();
  const a = asyncStrategy("a", (ms: unknown) => slow(String(ms), Number(ms), "ok").run(1), {
    discard,
  });
  await endings(graceful(a).run(30), graceful(a).run(99));
  expect(discard.mock.calls).toEqual([["99"]]);
});

it.each<[string, (s: Subject) => Subject]>([
  ["a timeout", (s) => timeout(s, 20)],
  ["a timeout with a shorter grace period", (s) => timeout(s, 20, { graceMs: 5 })],
  ["a race", (s) => race([timeout(s, 20), s])],
  ["a nested run", (s) => asyncStrategy("o", (n, context) => timeout(s, 20).run(n, context))],
  [
    "a run that is given only the signal",
    (s) => asyncStrategy("o", (n, { signal }) => timeout(s, 20).run(n, { signal })),
  ],
])("is shared by %s inside", async (_what, make) => {
  const members = [slow("a", 30, "ok"), slow("a", 30, "err"), slow("a", Infinity)];
  const runs = members.map((s) => graceful(make(s)).run(1));
  expect(await endings(...runs)).toEqual(["ok at 30", "TimeoutError at 30", "TimeoutError at 60"]);
  expect(findError(errorOf(await runs[1]!), Down.is)).toBeDefined();
});

it.each<[string, (s: Subject) => Subject]>([
  ["a timeout outside", (s) => timeout(graceful(s), 99)],
  ["a race outside", (s) => race([graceful(s)])],
  ["a share outside", (s) => share(graceful(s), () => 1)],
  ["a share inside", (s) => graceful(share(s, () => 1))],
])("is not waited for by %s, and leaves no timer", async (_what, make) => {
  for (const abortMs of [5, 8]) {
    const began = performance.now();
    const run = make(slow("a", Infinity)).run(1, { signal: abortAfter(abortMs) });
    const { at, timers } = await finish(run);
    expect([at - began, timers]).toEqual([abortMs, 0]);
  }
});

it("gives isFinal and shouldRetry the error that keeps the failure", async () => {
  const [isFinal, shouldRetry] = [vi.fn((_e: unknown) => false), vi.fn((_e: unknown) => false)];
  const policy = { timeout: 10, graceMs: 50, isFinal, retry: { shouldRetry } };
  await endings(protect(slow("a", 30, "err"), policy).run(1));
  for (const { mock } of [isFinal, shouldRetry]) {
    expect(mock.calls.map(([error]) => keptBy(error))).toEqual([[": Down"]]);
  }
});

it("is not followed by a retry if an undo failed in it", async () => {
  const charge = vi.fn(() => ok(1));
  const job = asyncStrategy("job", (_input: unknown, { signal }) =>
    steps(
      async function* (step) {
        yield* step("charge", charge, { undo: () => err("refused") });
        yield* step("write", () => slow("a", 30, "err").run(1));
      },
      { signal },
    ),
  );
  const { result } = await finish(retry(graceful(job)).run(1));
  expect(errorOf(result)).toMatchObject({
    name: "ExhaustedError",
    help: expect.stringContaining("an undo failed"),
  });
  expect(findError(errorOf(result), UndoError.is)?.data.step).toBe("charge");
  expect(charge).toHaveBeenCalledOnce();
});

it("stands beside timeout in a spec, and is refused alone", async () => {
  const a = slow("a", 30, "ok");
  const composed = orThrow(compose({ use: "a", graceMs: 50, timeout: 10 }, { a }));
  expect(await endings(composed.run(1))).toEqual(["ok at 30"]);
  for (const keys of [{ graceMs: 50 }, { timeout: 10, graceMs: -1 }]) {
    const { failures } = errorOf(compose({ use: "a", ...keys }, { a }));
    expect(failures.map(({ path }) => path)).toEqual([["graceMs"]]);
  }
  expect(() => protect(a, { graceMs: 50 })).toThrow("Expected a timeout beside graceMs");
});

it("refuses bad options, and ignores what map passes", async () => {
  const a = slow("a", 30, "ok");
  expect(() => timeout(a, 1, { graceMS: 1 } as never)).toThrow('Did you mean "graceMs"?');
  expect(() => timeout(a, 1, { graceMs: NaN })).toThrow(RangeError);
  expect(() => timeout(a, 1, 50 as never)).toThrow(TypeError);
  const runs = [a, a].map(timeout).map((each) => each.run(1));
  expect(await endings(...runs)).toEqual(["TimeoutError at 0", "TimeoutError at 1"]);
});
