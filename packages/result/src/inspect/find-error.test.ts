import { expect, test } from "vitest";
import { NotFound } from "../../test/fixtures.js";
import { findError, MultiError } from "../index.js";

test("goes depth first, and visits each error once", () => {
  const shared = new Error("shared", { cause: "deep" });
  const native = new AggregateError([shared, "last"], "native", { cause: "cause" });
  const root = MultiError.from([shared, native]);
  const seen: unknown[] = [];
  expect(findError(root, (error) => seen.push(error) < 0)).toBeUndefined();
  expect(seen).toEqual([root, shared, "deep", native, "cause", "last"]);
});

test("has no limit on depth or breadth", () => {
  const wanted = new NotFound({ id: "7" });
  let error: Error = MultiError.from([...new Array<string>(300_000).fill("other"), wanted])!;
  for (let level = 0; level < 20_000; level++) error = new Error("link", { cause: error });
  expect(findError(error, NotFound.is)).toBe(wanted);
});

test("looks at both errors of a failed disposal", () => {
  const parts = { name: "SuppressedError", error: "closing", suppressed: "working" };
  const error = Object.assign(new Error(), parts);
  expect(["working", "closing"].map((text) => findError(error, (e) => e === text))).toEqual([
    "working",
    "closing",
  ]);
});
