import { TimeoutError } from "@muster/result";
import { ok } from "neverthrow";
import { expect, it } from "vitest";
import { errorOf, finish, good, never, slow, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, timeout } from "../index.js";

useFakeTime();

it("passes on a Result that comes in time, and leaves its signal alone", async () => {
  const a = slow("a", 10, "ok", "err");
  expect(await finish(timeout(a, 50).run(1))).toEqual({ result: ok("a"), at: 10, timers: 0 });
  expect(a.calls[0]!.context.signal.aborted).toBe(false);
  expect(errorOf((await finish(timeout(a, 50).run(1))).result).name).toBe("Down");
});

it("settles at the deadline, and aborts the attempt's signal but not the caller's", async () => {
  const a = slow("a", Infinity);
  const { signal } = new AbortController();
  const run = timeout(a, 50).run(1, { signal });
  const own = a.calls[0]!.context.signal;
  const { result, at } = await finish(run);
  expect(errorOf(result)).toBeInstanceOf(TimeoutError);
  expect([errorOf(result), at]).toMatchObject([{ data: { ms: 50 } }, 50]);
  expect(own.reason).toBe(errorOf(result));
  expect(signal.aborted).toBe(false);
});

it("gives TimeoutError although the function rejects as soon as its signal fires", async () => {
  const polite = asyncStrategy("a", (_input: number, { signal }) => {
    return new Promise<never>((_resolve, reject) => signal.addEventListener("abort", reject));
  });
  expect(errorOf((await finish(timeout(polite, 5).run(1))).result).name).toBe("TimeoutError");
});

it("lets the shorter of two deadlines decide, and clears the longer", async () => {
  for (const made of [
    timeout(timeout(slow("a", Infinity), 10), 99),
    timeout(timeout(slow("a", Infinity), 99), 10),
  ]) {
    const { result, timers } = await finish(made.run(1));
    expect([errorOf(result), timers]).toMatchObject([{ data: { ms: 10 } }, 0]);
  }
});

it("honours a deadline too large for setTimeout", async () => {
  expect((await finish(timeout(slow("a", Infinity), 2 ** 32).run(1))).at).toBe(2 ** 32);
  expect((await finish(timeout(slow("a", 1e9, "ok"), Infinity).run(1))).result).toEqual(ok("a"));
});

it("keeps the name and the condition, and makes a sync strategy async", async () => {
  const made = timeout(good("a", never), 0);
  expect(made.explain(1)).toEqual({ name: "a", applies: false, reason: "pigs fly" });
  expect([made.name, made.isAsync, await made.run(1)]).toEqual(["a", true, ok("a")]);
});
