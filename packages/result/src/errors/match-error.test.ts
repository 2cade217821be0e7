import { expect, test } from "vitest";
import { Closed, NotFound } from "../../test/fixtures.js";
import { matchError } from "./match-error.js";

const tell = (error: NotFound | Closed | Error) =>
  matchError(error, { NotFound: () => "not found", _: (rest) => `other: ${rest.name}` });

test("picks by name, or else _", () => {
  expect([tell(new NotFound({ id: "7" })), tell(new Closed())]).toEqual([
    "not found",
    "other: Closed",
  ]);
});

test("an inherited key is no handler", () => {
  expect(tell(Object.assign(new Error(), { name: "constructor" }))).toBe("other: constructor");
});

test("an error without a handler is a TypeError that keeps it", () => {
  const error = new Closed();
  expect(() => matchError(error, {} as never)).toThrow(
    expect.objectContaining({ name: "TypeError", cause: error }),
  );
});
