// Users have stored this format. Never edit the fixture: every later release must read it, whole.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deserializeResult, findError, serializeResult, TimeoutError } from "../src/index.js";
import type { MultiError } from "../src/index.js";
import { Closed, NotFound } from "./fixtures.js";

const stored: unknown = JSON.parse(readFileSync(new URL("format-1.json", import.meta.url), "utf8"));

test("format 1 opens as real errors", () => {
  const error = deserializeResult(stored, [NotFound])._unsafeUnwrapErr() as MultiError;
  expect(error.count).toBe(13);
  expect(error.failures.map(({ path }) => path)).toEqual([["users", 0], ["db"], ["plain"], []]);
  expect(error.errors[0]).toBeInstanceOf(NotFound);
  expect(findError(error, Closed.is)?.message).toBe("The shop is closed");
  expect(findError(error, (e) => (e as { port?: number }).port === 5432)).toHaveProperty(
    "code",
    "ECONNREFUSED",
  );
  expect(findError(error, TimeoutError.is)).toBeUndefined();
});

test("nothing in it is lost", () => {
  expect(serializeResult(deserializeResult(stored))).toStrictEqual(stored);
});
