import { AbortError, findError, formatError, serializeError } from "@muster/result";
import { UnexpectedError } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { abortAfter, Down, endings, errorOf, finish, keptBy } from "../../test/actors.js";
import { slow, useFakeTime } from "../../test/actors.js";
import { all, asyncStrategy, circuitBreaker, fallback, intercept, limit } from "../index.js";
import { race, retry, share, strategy, timeout, wrapAsync } from "../index.js";
import type { AsyncStrategy } from "../index.js";

useFakeTime();

type Subject = AsyncStrategy<unknown, unknown, unknown>;

/** Ends after 20 ms with what `end` returns or throws, and lists its late failures. */
function ending(end: (signal: AbortSignal) => unknown) {
  const late: unknown[] = [];
  const made = asyncStrategy(
    "a",
    async (_input: unknown, { signal }) => {
      await new Promise((resolve) => setTimeout(resolve, 20));
      return err(end(signal));
    },
    { onLateFailure: (error) => late.push(error) },
  );
  return Object.assign(made, { late });
}

const down = () => new Down({ who: "a" });
const named = (name: string) => Object.assign(new Error("stopped"), { name });
const thrown = (value: unknown): never => {
  throw value;
};
const abortedAt10 = async (subject: Subject) =>
  errorOf((await finish(subject.run(1, { signal: abortAfter(10, "left") }))).result) as Error;

describe("a failure after the caller's abort", () => {
  it("is found, shown and serialized with the AbortError", async () => {
    const error = await abortedAt10(ending(down));
    expect(error).toMatchObject({ name: "AbortError", cause: "left" });
    expect(findError(error, Down.is)?.data).toEqual({ who: "a" });
    expect(formatError(error)).toContain("a is down");
    expect(JSON.stringify(serializeError(error))).toContain("a is down");
  });

  it.each<[string, (s: Subject) => Subject, string[]]>([
    ["a retry", (s) => retry(s), ["attempt 1: Down"]],
    ["a fallback", (s) => fallback([retry(s), s]), ["a > attempt 1: Down"]],
    ["an all", (s) => all([s, s, s], { concurrency: 2 }), ["a: Down", "a: Down"]],
    ["limits", (s) => circuitBreaker(limit(s, { concurrency: 1 })), [": Down"]],
    ["interceptors", (s) => intercept(s, () => () => undefined), [": Down"]],
    ["a wrapper", (s) => wrapAsync(s, (n, next) => next(n)), [": Down"]],
    ["a nested run", (s) => asyncStrategy("o", (n, context) => s.run(n, context)), [": Down"]],
    [
      "a wrapper that drops it",
      (s) => wrapAsync(s, (n, next) => next(n).mapErr(() => new RangeError("own"))),
      [": Down", ": RangeError"],
    ],
    [
      "a wrapper that gives it as a cause",
      (s) => wrapAsync(s, (n, next) => next(n).mapErr((cause) => new RangeError("own", { cause }))),
      [": RangeError"],
    ],
  ])("is kept once through %s", async (_what, make, kept) => {
    const error = await abortedAt10(make(ending(down)));
    expect(keptBy(error)).toEqual(kept);
    expect(findError(error, Down.is)).toBeDefined();
  });

  it("is kept when the abort comes while the failure is on its way up", async () => {
    const controller = new AbortController();
    const a = asyncStrategy("a", (_n: number) => err(down()));
    const run = circuitBreaker(a, { shouldCount: () => (controller.abort(), true) });
    expect(keptBy(errorOf(await run.run(1, { signal: controller.signal })))).toEqual([": Down"]);
  });

  it("is kept when a sync member aborts the run itself", async () => {
    const controller = new AbortController();
    const a = strategy("a", (_n: number) => (controller.abort(), err(down())));
    const result = await fallback([a], { async: true }).run(1, { signal: controller.signal });
    expect(keptBy(errorOf(result))).toEqual(["a: Down"]);
  });
});

it.each<[string, (signal: AbortSignal) => unknown]>([
  ["the reason", (signal): unknown => signal.reason],
  ["the reason, thrown", (signal) => thrown(signal.reason)],
  ["an AbortError", () => new AbortError()],
  ["another library's AbortError, thrown", () => thrown(named("AbortError"))],
  ["a CanceledError", () => named("CanceledError")],
  ["one in an UnexpectedError", () => new UnexpectedError({ cause: named("CanceledError") })],
])("neither keeps nor reports an echo: %s", async (_what, end) => {
  const a = ending(end);
  expect([keptBy(await abortedAt10(a)), a.late]).toEqual([[], []]);
});

it.each<[string, (signal: AbortSignal) => unknown]>([
  ["caused by the abort", (signal) => new Error("no refund", { cause: signal.reason })],
  ["thrown", () => thrown(down())],
  ["an AbortError that keeps a failure", () => Object.assign(new AbortError(), { errors: [1] })],
])("keeps and reports any other failure: %s", async (_what, end) => {
  const a = ending(end);
  const error = await abortedAt10(a);
  expect(a.late).toHaveLength(1);
  expect(findError(error, (each) => each === a.late[0])).toBeDefined();
});

describe("onLateFailure", () => {
  it.each<[string, (s: Subject) => Subject]>([
    ["a deadline", (s) => timeout(s, 5)],
    ["a grace period", (s) => timeout(s, 5, { graceMs: 50 })],
    ["a lost race", (s) => race([s, slow("b", 5, "ok")])],
    [
      "a shared call that all have left",
      (s) =>
        timeout(
          share(s, () => 1),
          5,
        ),
    ],
  ])("is called once after %s", async (_what, make) => {
    const a = ending(down);
    await endings(make(a).run(1));
    expect(a.late).toEqual([down()]);
  });

  it("is not called for a failure in time, even if a listener aborts at it", async () => {
    const a = ending(down);
    const controller = new AbortController();
    const onEvent = ({ type }: { type: string }) => type === "failure" && controller.abort();
    await endings(a.run(1), a.run(1, { signal: controller.signal, onEvent }));
    expect(a.late).toEqual([]);
  });

  it("changes nothing by throwing, and must be a function", async () => {
    const onLateFailure = vi.fn(() => thrown(new Error("boom")));
    const a = asyncStrategy("a", (n: unknown) => slow("b", 20, "err").run(n), { onLateFailure });
    expect(keptBy(await abortedAt10(a))).toEqual([": Down"]);
    expect(onLateFailure).toHaveBeenCalledOnce();
    expect(() => asyncStrategy("a", () => ok(1), { onLateFailure: 1 as never })).toThrow(
      "Expected onLateFailure to be a function",
    );
  });
});
