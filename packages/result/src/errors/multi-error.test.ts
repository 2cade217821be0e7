import fc from "fast-check";
import { expect, test } from "vitest";
import { at, bad } from "../../test/fixtures.js";
import { MultiError, OmittedError } from "../index.js";

test("flattens an inner MultiError, joining paths and sources", () => {
  const inner = new MultiError([{ ...at("a", 0), source: "inner" }, at("b", 1)]);
  expect(
    new MultiError([{ ...at(inner, "x"), source: "outer" }, at(inner)]).failures,
  ).toStrictEqual([
    { path: ["x", 0], error: "a", source: "outer > inner" },
    { path: ["x", 1], error: "b", source: "outer" },
    { path: [0], error: "a", source: "inner" },
    { path: [1], error: "b" },
  ]);
});

test("keeps a native aggregate or an array as one leaf", () => {
  const leaves = [new AggregateError([1, 2]), [3, 4]];
  expect(MultiError.from(leaves)!.failures).toEqual([at(leaves[0], 0), at(leaves[1], 1)]);
});

test("is an AggregateError whose lists are not enumerable", () => {
  const error = new MultiError([at(bad())]);
  expect(error).toBeInstanceOf(AggregateError);
  expect(Object.keys(error)).toEqual(["count"]);
});

test("is never empty", () => {
  expect(() => new MultiError([])).toThrow(TypeError);
  expect(() => new MultiError(undefined as never)).toThrow("Expected failures to be an array");
  expect(MultiError.from([])).toBeUndefined();
});

test("refuses bare errors in place of failures", () => {
  expect(() => new MultiError([bad()] as never)).toThrow(
    "Expected each failure to be { path, error }",
  );
});

test("its message is one bounded line with the count and the first paths", () => {
  const error = new MultiError([
    at(bad("two\nlines"), "rows", 3),
    at("x".repeat(500), "name"),
    at(7),
    at(new OmittedError({ count: 1201 })),
  ]);
  expect(error.count).toBe(1204);
  expect(error.message).toBe(`1,204 errors: rows[3]: two\\nlines; name: ${"x".repeat(99)}…; 7; …`);
});

test("the two sides of a split add up to the whole", () => {
  const leaf = fc.oneof(
    fc.nat(),
    fc.integer({ min: 1, max: 99 }).map((count) => new OmittedError({ count })),
  );
  fc.assert(
    fc.property(fc.array(leaf, { minLength: 1 }), fc.func(fc.boolean()), (leaves, predicate) => {
      const whole = MultiError.from(leaves)!;
      const pick = (error: number | Error) => predicate(String(error));
      const [matched, rest] = whole.split(pick);
      expect(matched?.failures ?? []).toEqual(whole.failures.filter(({ error }) => pick(error)));
      expect(rest?.failures ?? []).toEqual(whole.failures.filter(({ error }) => !pick(error)));
      expect((matched?.count ?? 0) + (rest?.count ?? 0)).toBe(whole.count);
    }),
  );
});
