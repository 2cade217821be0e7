import { err, ok } from "neverthrow";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { at } from "../../test/fixtures.js";
import { collectAsync, partitionAsync } from "../index.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

test.each([
  ["an Err", () => err("no")],
  ["a promise of an Err", async () => err("no")],
  ["a rejection", () => Promise.reject(new Error("no"))],
  ["a throw", () => JSON.parse("{") as never],
  ["a value that is no Result", () => 7 as never],
])("after %s nothing starts, and one item runs at a time", async (_, fail) => {
  const fn = vi.fn((item: number) => (item === 1 ? fail() : Promise.resolve(ok(item))));
  const { values, error } = await partitionAsync([0, 1, 2, 3], fn, { stopOnError: true });
  expect(fn).toHaveBeenCalledTimes(2);
  expect(values).toEqual([0]);
  expect(error?.failures.map(({ path }) => path)).toEqual([[1]]);
});

test("work under way is awaited, and its failures and values are reported", async () => {
  const fn = vi.fn((ms: number) => sleep(ms).then(() => (ms === 20 ? ok(ms) : err(ms))));
  const input = { slow: 30, quick: 10, fine: 20, unstarted: 1 };
  const pending = partitionAsync(input, fn, { stopOnError: true, concurrency: 3 });
  await vi.runAllTimersAsync();
  const { values, error } = await pending;
  expect(fn).toHaveBeenCalledTimes(3);
  expect(values).toEqual({ fine: 20 });
  expect(error?.failures).toEqual([at(30, "slow"), at(10, "quick")]);
});

test("the iterator is closed, and read no further", async () => {
  const seen: unknown[] = [];
  async function* source() {
    try {
      for (let item = 0; ; item++) yield seen.push(item);
    } finally {
      seen.push("closed");
    }
  }
  const result = await collectAsync(source(), async () => err("no"), { stopOnError: true });
  expect(result._unsafeUnwrapErr().failures).toEqual([at("no", 0)]);
  expect(seen).toEqual([0, "closed"]);
});

test("an item that arrives after the failure does not start", async () => {
  async function* source() {
    yield 10;
    yield 30;
    await sleep(20);
    yield 1;
  }
  const fn = vi.fn((ms: number) => sleep(ms).then(() => err(ms)));
  const pending = collectAsync(source(), fn, { stopOnError: true, concurrency: 3 });
  await vi.runAllTimersAsync();
  expect((await pending)._unsafeUnwrapErr().errors).toEqual([10, 30]);
  expect(fn).toHaveBeenCalledTimes(2);
});

test("without a failure every item runs", async () => {
  expect(await collectAsync([1, 2], async (n) => ok(n), { stopOnError: true })).toEqual(ok([1, 2]));
});

test("it needs fn, and must be a boolean", () => {
  // @ts-expect-error -- the type refuses it too
  expect(() => collectAsync([ok(1)], { stopOnError: true })).toThrow("stopOnError needs fn");
  // @ts-expect-error -- as above
  expect(() => partitionAsync([1], ok, { stopOnError: 1 })).toThrow("to be a boolean, got 1");
});
