import { err, errAsync, ok } from "neverthrow";
import { expect, test } from "vitest";
import { attempt, attemptAsync } from "./attempt.js";

test("a value becomes Ok and a Result passes through", () => {
  const failed = err("no");
  expect(attempt(() => 1)).toEqual(ok(1));
  expect(attempt(() => failed)).toBe(failed);
});

test("an async function is a TypeError, and its rejection is not left unhandled", () => {
  expect(() => attempt(() => Promise.reject(new Error("late")))).toThrow(/use attemptAsync/);
  expect(() => attempt(() => errAsync("no"))).toThrow(TypeError);
});

test("attemptAsync takes promises, ResultAsync and rejections", async () => {
  expect(await attemptAsync(async () => 1)).toEqual(ok(1));
  expect(await attemptAsync(() => errAsync("no"))).toEqual(err("no"));
  const rejected = await attemptAsync(() => Promise.reject("why"));
  expect(rejected._unsafeUnwrapErr()).toMatchObject({ name: "UnexpectedError", cause: "why" });
});

test("a promise in place of the function is refused at once", () => {
  expect(() => attemptAsync(Promise.resolve() as never)).toThrow("Expected fn to be a function");
});
