import { MultiError, UndoError } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { errorOf, finish, slow, useFakeTime } from "../../test/actors.js";
import { retry, strategy, type RetryOptions } from "../index.js";

useFakeTime();

/** The waits between the attempts of a strategy that always fails. */
async function waits(options: RetryOptions<Error>): Promise<number[]> {
  const a = slow("a", 0, "err");
  await finish(retry(a, options).run(1));
  return a.calls.slice(1).map(({ at }, index) => at - a.calls[index]!.at);
}

it("stops at the first success", async () => {
  const a = slow("a", 0, "err", "ok");
  expect((await finish(retry(a).run(1))).result).toEqual(ok("a"));
  expect(a.calls).toHaveLength(2);
});

it("makes three calls in all, keeps every failure, and does not wait after the last", async () => {
  const { result, at } = await finish(retry(slow("a", 0, "err"), { jitter: false }).run(1));
  expect(at).toBe(300);
  expect(errorOf(result)).toMatchObject({
    name: "ExhaustedError",
    data: { strategy: "a" },
    cause: {
      failures: [{ source: "attempt 1" }, { source: "attempt 2" }, { source: "attempt 3" }],
    },
  });
});

it.each([2, 3])("gives bare an error that shouldRetry refuses at attempt %d of 3", async (last) => {
  const a = slow("a", 0, "err");
  const { result } = await finish(retry(a, { shouldRetry: (_error, n) => n < last }).run(1));
  expect([errorOf(result).name, a.calls.length]).toEqual(["Down", last]);
});

it("fails with UnexpectedError when a callback throws or gives nonsense", async () => {
  const throws = () => {
    throw new Error("boom");
  };
  const rejects = (() => Promise.reject(new Error("boom"))) as never;
  const broken: RetryOptions<Error>[] = [
    { shouldRetry: throws },
    { shouldRetry: rejects },
    { delayMs: throws },
    { delayMs: rejects },
    { delayMs: () => NaN },
    { delayMs: () => "5" as never },
  ];
  for (const options of broken) {
    const { result } = await finish(retry(slow("a", 0, "err"), options).run(1));
    expect(errorOf(result).name).toBe("UnexpectedError");
  }
});

describe("the waits", () => {
  it("grow by the factor, up to the cap", async () => {
    const options = { attempts: 5, delayMs: 10, factor: 3, maxDelayMs: 100, jitter: false };
    expect(await waits(options)).toEqual([10, 30, 90, 100]);
  });

  it("are shortened by jitter, by half at most", async () => {
    vi.spyOn(Math, "random").mockReturnValueOnce(0).mockReturnValueOnce(0.5).mockReturnValueOnce(1);
    expect(await waits({ attempts: 4, factor: 1 })).toEqual([100, 75, 50]);
  });

  it("come as they are from a function, which only an explicit cap limits", async () => {
    const delayMs = vi.fn((_error: Error, attempt: number) => attempt * 60_000);
    expect(await waits({ delayMs })).toEqual([60_000, 120_000]);
    expect(delayMs).toHaveBeenLastCalledWith(expect.objectContaining({ name: "Down" }), 2);
    expect(await waits({ delayMs, maxDelayMs: 70_000 })).toEqual([60_000, 70_000]);
    expect(await waits({ delayMs: () => -500, attempts: 2 })).toEqual([0]);
  });

  it("are still finite after a thousand attempts", async () => {
    expect((await waits({ attempts: 1100, jitter: false })).at(-1)).toBe(30_000);
    expect(Math.max(...(await waits({ attempts: 1100, delayMs: 0 })))).toBeLessThanOrEqual(1);
  });

  it("may be too large for setTimeout", async () => {
    const options = { attempts: 2, delayMs: 2 ** 32, maxDelayMs: Infinity, jitter: false };
    expect(await waits(options)).toEqual([2 ** 32]);
  });
});

it.each<[string, (undo: UndoError) => unknown]>([
  ["itself", (undo) => undo],
  ["its cause", (cause) => new Error("failed", { cause })],
  ["a member", (undo) => MultiError.from(["first", undo])],
  ["a field", (undo) => Object.assign(new Error("failed"), { undo })],
  ["its data", (undo) => Object.assign(new Error("failed"), { data: { undos: [undo] } })],
])("makes no second attempt if an UndoError is in the error: %s", async (_where, hold) => {
  const fn = vi.fn((_n: number) => err(hold(new UndoError({ step: "charge" }))));
  const { result } = await finish(retry(strategy("a", fn)).run(1));
  expect(errorOf(result).help).toContain("an undo failed");
  expect(fn).toHaveBeenCalledOnce();
});
