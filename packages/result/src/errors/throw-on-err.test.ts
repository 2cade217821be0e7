import { err, errAsync, ok, okAsync } from "neverthrow";
import { expect, test, vi } from "vitest";
import { at, bad, thrownBy } from "../../test/fixtures.js";
import {
  attempt,
  attemptAsync,
  collect,
  collectAsync,
  partition,
  partitionAsync,
  throwOnErr,
  UnexpectedError,
} from "../index.js";

const error = bad("Sold out");
const fails = throwOnErr(() => err(error));
const rejects = throwOnErr(async () => err(error));

test("an Ok is returned as it is, with the same arguments and this", () => {
  const result = ok(1);
  const fn = vi.fn((_a: number, _b: string) => result);
  const owner = { method: throwOnErr(fn) };
  expect(owner.method(1, "b")).toBe(result);
  expect(fn).toHaveBeenCalledExactlyOnceWith(1, "b");
  expect(fn.mock.contexts[0]).toBe(owner);
});

test("an Err is thrown as the cause of an Error that reads well in a log", () => {
  const thrown = thrownBy(fails) as Error;
  expect(thrown).toBeInstanceOf(Error);
  expect(thrown.cause).toBe(error);
  expect(thrown.message).toBe("The callback returned an Err: Sold out");
  expect((thrownBy(throwOnErr(() => err("password=hunter2"))) as Error).stack).not.toContain(
    "hunter2",
  );
});

test("a ResultAsync becomes a real promise", async () => {
  const succeeded = throwOnErr(() => okAsync(1))();
  expect(succeeded).toBeInstanceOf(Promise);
  expect(await succeeded).toEqual(ok(1));
  await expect(throwOnErr(() => errAsync(error))()).rejects.toHaveProperty("cause", error);
});

test("a throw, a rejection and a plain value pass untouched", async () => {
  const broken = new Error("Broken");
  const throws = throwOnErr(() => {
    throw broken;
  });
  expect(thrownBy(throws)).toBe(broken);
  await expect(throwOnErr(() => Promise.reject(broken))()).rejects.toBe(broken);
  expect(throwOnErr(() => 7)()).toBe(7);
});

test("attempt and attemptAsync give the Err back, whatever they expect", async () => {
  expect(attempt(fails, { expect: [Error] })._unsafeUnwrapErr()).toBe(error);
  expect((await attemptAsync(rejects, { expect: [Error] }))._unsafeUnwrapErr()).toBe(error);
  expect(attempt(throwOnErr(() => err(undefined)))).toEqual(err(undefined));
});

test("nested wrappers, as of a savepoint, give the innermost Err", async () => {
  expect((await attemptAsync(throwOnErr(() => rejects())))._unsafeUnwrapErr()).toBe(error);
});

test("collect and its kin give the Err back", async () => {
  const errors = [
    collect([1], fails)._unsafeUnwrapErr(),
    partition([1], fails).error,
    (await collectAsync([1], fails))._unsafeUnwrapErr(),
    (await collectAsync([rejects()]))._unsafeUnwrapErr(),
    (await partitionAsync([1], rejects)).error,
  ];
  for (const multi of errors) expect(multi?.failures).toEqual([at(error, 0)]);
});

test("from an iterator, whose type lists no such error, it is unexpected", async () => {
  function* source() {
    yield fails();
  }
  const errors = [partition(source()).error, (await partitionAsync(source())).error];
  for (const multi of errors) expect(multi?.errors).toEqual([expect.any(UnexpectedError)]);
});

test("only a function is accepted", () => {
  expect(() => throwOnErr(ok(1) as never)).toThrow("Expected fn to be a function");
});
