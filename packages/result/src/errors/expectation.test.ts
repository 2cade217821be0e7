import { runInNewContext } from "node:vm";
import { err } from "neverthrow";
import { expect, test, vi } from "vitest";
import { bad, Closed, NotFound } from "../../test/fixtures.js";
import {
  attempt,
  attemptAsync,
  deserializeError,
  MultiError,
  serializeError,
  UnexpectedError,
} from "../index.js";
import type { AttemptOptions } from "../index.js";

const throwing = (thrown: unknown) => (): never => {
  throw thrown;
};

/** Whether both functions give `thrown` back bare. Otherwise both must have wrapped it. */
async function isMatched(thrown: unknown, list: AttemptOptions["expect"]) {
  const results = [
    attempt(throwing(thrown), { expect: list }),
    await attemptAsync(throwing(thrown), { expect: list }),
    await attemptAsync(() => Promise.reject(thrown), { expect: list }),
  ];
  const errors = results.map((result) => result._unsafeUnwrapErr());
  if (errors.every((error) => error === thrown)) return true;
  for (const error of errors) expect(UnexpectedError.is(error) && error.cause).toBe(thrown);
  return false;
}

test("a foreign class matches by instanceof, and its own `is` is not asked", async () => {
  class CardError extends Error {
    static is = () => true;
  }
  class Expired extends CardError {}
  expect(await isMatched(new Expired(), [RangeError, CardError])).toBe(true);
  expect(await isMatched(new CardError(), [Expired])).toBe(false);
  expect(await isMatched(new TypeError(), [Error])).toBe(true);
  expect(await isMatched("text", [Error])).toBe(false);
});

test("a class need not be an Error's", async () => {
  expect(await isMatched(new Response(), [Response])).toBe(true);
  expect(await isMatched(new Error(), [Response])).toBe(false);
});

test("an error class written as a function is never called, whatever its realm", async () => {
  const realm = { calls: 0 };
  const Legacy = runInNewContext(
    "function Legacy() { calls++; return true; } Legacy.prototype = Object.create(Error.prototype); Legacy",
    realm,
  ) as new () => Error;
  expect(await isMatched(new Error(), [Legacy])).toBe(false);
  expect(await isMatched(Object.create(Legacy.prototype as object), [Legacy])).toBe(true);
  expect(realm.calls).toBe(0);
});

test("our classes match by `is`: a whole kind, off the wire too", async () => {
  class Special extends NotFound {}
  const revived = deserializeError(serializeError(new NotFound({ id: "7" })));
  expect(await isMatched(revived, [NotFound])).toBe(true);
  expect(await isMatched(new NotFound({ id: "7" }), [Special])).toBe(true);
  expect(await isMatched(new Closed(), [NotFound])).toBe(false);
  const several = deserializeError(serializeError(MultiError.from([bad()])));
  expect(await isMatched(several, [MultiError])).toBe(true);
});

test("a guard matches only by returning true", async () => {
  function isText(thrown: unknown): thrown is string {
    return typeof thrown === "string";
  }
  expect(await isMatched("gone", [isText])).toBe(true);
  expect(await isMatched(7, [isText])).toBe(false);
  expect(await isMatched(new Closed(), [Closed.is])).toBe(true);
  for (const guard of [() => 1, async () => true, () => Promise.reject(new Error("late"))]) {
    expect(await isMatched("gone", [guard as never])).toBe(false);
  }
});

test("a guard that throws hides neither the error nor the next entry", async () => {
  const broken = throwing(new Error("guard")) as never;
  expect(await isMatched(new RangeError(), [broken])).toBe(false);
  expect(await isMatched(new RangeError(), [broken, RangeError])).toBe(true);
});

test("causes are not searched", async () => {
  expect(await isMatched(new Error("outer", { cause: new Closed() }), [Closed])).toBe(false);
});

test("a returned Err is not tested", () => {
  expect(attempt(() => err("no"), { expect: [Closed] })).toEqual(err("no"));
});

test.each([
  [{ expects: [] }, 'has no option "expects". Did you mean "expect"?'],
  [{ expect: Closed }, "Expected expect to be an array of classes and type guards, got a function"],
  [{ expect: [Closed, undefined] }, "Expected expect[1] to be an error class or a type guard"],
  [[Closed], 'has no option "0". Did you mean "expect"?'],
  [Closed, "to be an object, got a function"],
])("wrong options are refused before fn runs: %#", (options, message) => {
  const fn = vi.fn(() => 1);
  expect(() => attempt(fn, options as never)).toThrow(message);
  expect(() => attemptAsync(fn, options as never)).toThrow(message);
  expect(fn).not.toHaveBeenCalled();
});

test("both still serve as the callback of map", async () => {
  expect([() => 1].map(attempt)).toMatchObject([{ value: 1 }]);
  expect(await Promise.all([async () => 1].map(attemptAsync))).toMatchObject([{ value: 1 }]);
});
