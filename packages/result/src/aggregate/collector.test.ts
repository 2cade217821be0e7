import { ok } from "neverthrow";
import { expect, test } from "vitest";
import { at } from "../../test/fixtures.js";
import { Collector, MultiError, OmittedError } from "../index.js";

const failuresOf = (problems: Collector) => problems.finish()._unsafeUnwrapErr().failures;

test("warnings never fail the result, and have the same cap", () => {
  const problems = new Collector({ maxErrors: 1 });
  problems.warn("old", ["a"]);
  problems.warn("older");
  expect([problems.finish(1), problems.warnings, problems.count]).toEqual([
    ok(1),
    [at("old", "a")],
    0,
  ]);
});

test("flattens a MultiError, and copies a path that the caller reuses", () => {
  const problems = new Collector();
  const path = ["rows", 0];
  problems.add(new MultiError([{ ...at("a", "x"), source: "s" }]), path);
  path[1] = 1;
  problems.add("b", path);
  expect(failuresOf(problems)).toEqual([
    { ...at("a", "rows", 0, "x"), source: "s" },
    at("b", "rows", 1),
  ]);
});

test("keeps 1,000 errors and counts the rest", () => {
  const problems = new Collector();
  for (let row = 0; row < 300_000; row++) problems.add("bad", [row]);
  const error = problems.finish()._unsafeUnwrapErr();
  expect([problems.count, error.count, error.failures.length]).toEqual([300_000, 300_000, 1001]);
  expect(error.failures.at(-1)).toEqual(at(new OmittedError({ count: 299_000 })));
});

test("another collector's omitted errors join the one OmittedError", () => {
  const inner = new Collector({ maxErrors: 0 });
  const outer = new Collector({ maxErrors: 1 });
  for (const error of ["a", "b"]) inner.add(error);
  outer.add(inner.finish()._unsafeUnwrapErr(), ["file"]);
  for (const error of ["c", "d"]) outer.add(error);
  expect(failuresOf(outer)).toEqual([at("c"), at(new OmittedError({ count: 3 }))]);
});

test("refuses a wrong cap or path", () => {
  expect(() => new Collector({ maxErrors: -1 })).toThrow(RangeError);
  expect(() => new Collector().add("e", "name" as never)).toThrow(TypeError);
});
