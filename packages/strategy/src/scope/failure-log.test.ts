import { findError, formatError, serializeError } from "@muster/result";
import { err } from "neverthrow";
import { describe, expect, it } from "vitest";
import {
  abortAfter,
  bad,
  Down,
  errorOf,
  finish,
  keptBy,
  slow,
  useFakeTime,
} from "../../test/actors.js";
import { all, asyncStrategy, fallback, limit, race, retry, timeout, wrapAsync } from "../index.js";
import type { AsyncStrategy } from "../index.js";

useFakeTime();

type Subject = AsyncStrategy<unknown, unknown, unknown>;
const every = (ms: number) => ({ attempts: 99, delayMs: ms, factor: 1, jitter: false });
/** Fails at 0 and 60, and is then cut off at 100. */
const twice = (name: string) => retry(bad(name), every(60));
/** Outlasts the abort, and then only echoes it. */
const long = () =>
  wrapAsync(slow("long", 200, "ok"), (n, next, { signal }) =>
    next(n).andThen(() => err(signal.reason)),
  );
const TWICE = ["attempt 1: Down", "attempt 2: Down"];

describe.each([
  ["TimeoutError", (s: Subject) => timeout(s, 100).run(1)],
  ["AbortError", (s: Subject) => s.run(1, { signal: abortAfter(100, "left") })],
  ["AbortError", (s: Subject) => timeout(s, 999).run(1, { signal: abortAfter(100, "left") })],
])("%s (%#) keeps the failures so far", (name, cutShort) => {
  it.each<[string, () => Subject, string[]]>([
    ["a retry", () => twice("a"), TWICE],
    ["a fallback", () => fallback([bad("a"), bad("b"), long()]), ["a: Down", "b: Down"]],
    [
      "a race, in the members' order",
      () => race([slow("a", 20, "err"), long(), bad("b")]),
      ["a: Down", "b: Down"],
    ],
    ["an all", () => all([slow("a", 20, "ok"), long(), bad("b")]), ["b: Down"]],
    [
      "several levels",
      () => fallback([retry(bad("a"), { attempts: 1 }), limit(twice("b"), { concurrency: 1 })]),
      ["a: ExhaustedError", "b > attempt 1: Down", "b > attempt 2: Down"],
    ],
    [
      "an attempt that timed out, once",
      () => retry(timeout(twice("a"), 70), every(0)),
      ["attempt 1: TimeoutError", "attempt 2 > attempt 1: Down"],
    ],
    ["a wrapper's next", () => wrapAsync(twice("a"), (n, next) => next(n)), TWICE],
    ["a nested run", () => asyncStrategy("o", (n, context) => twice("a").run(n, context)), TWICE],
    [
      "a nested run, spread",
      () => asyncStrategy("o", (n, context) => twice("a").run(n, { ...context })),
      TWICE,
    ],
    [
      "nothing that was recovered from",
      () => all([retry(slow("a", 0, "err", "ok"), every(5)), long()]),
      [],
    ],
  ])("of %s", async (_what, make, kept) => {
    const error = errorOf((await finish(cutShort(make()))).result) as Error;
    expect([error.name, keptBy(error)]).toEqual([name, kept]);
    expect(error.cause).toBe(name === "AbortError" ? "left" : undefined);
  });

  it("for formatError, serializeError and findError", async () => {
    const error = errorOf((await finish(cutShort(twice("a")))).result);
    expect(formatError(error)).toContain("[attempt 2] a is down");
    expect(JSON.stringify(serializeError(error))).toContain('"source":"attempt 2"');
    expect(findError(error, Down.is)?.data).toEqual({ who: "a" });
  });
});

it("keeps the very failure at which a listener aborts", async () => {
  const controller = new AbortController();
  const onEvent = ({ type, attempt }: { type: string; attempt?: number }) => {
    if (type === "failure" && attempt === 2) controller.abort();
  };
  const { result } = await finish(twice("a").run(1, { signal: controller.signal, onEvent }));
  expect(keptBy(errorOf(result))).toEqual(TWICE);
});

it.each([0, 1])(
  "loses no failure if a function wraps the error of nested run %d of two",
  async (n) => {
    const both = asyncStrategy("both", async (input: unknown, context) => {
      const runs = [slow("a", 20, "err"), slow("b", 30, "err")].map((s) => s.run(input, context));
      const errors = (await Promise.all(runs)).map(errorOf);
      return err(new Error("wrapped", { cause: errors[n] }));
    });
    const text = formatError(
      errorOf((await finish(both.run(1, { signal: abortAfter(10) }))).result),
    );
    for (const failure of ["wrapped", "a is down", "b is down"]) expect(text).toContain(failure);
  },
);

it("keeps a failure in the grace period, though a wrapper blames the deadline instead", async () => {
  const blaming = wrapAsync(slow("a", 20, "err"), (n, next, { signal }) =>
    next(n).mapErr(() => new Error("too late", { cause: signal.reason })),
  );
  const { result } = await finish(timeout(blaming, 10, { graceMs: 50 }).run(1));
  expect(keptBy(errorOf(result))).toEqual([": Down", ": Error"]);
});
