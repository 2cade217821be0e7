import { type } from "arktype";
import { ok } from "neverthrow";
import * as v from "valibot";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { validate, validateAsync } from "../index.js";
import type { StandardSchema } from "../index.js";

const answering = (answer: () => unknown) =>
  ({ "~standard": { version: 1, vendor: "test", validate: answer } }) as StandardSchema;

test.each<[string, StandardSchema]>([
  ["zod", z.object({ name: z.string(), tags: z.array(z.number()) })],
  ["valibot", v.object({ name: v.string(), tags: v.array(v.number()) })],
  ["arktype", type({ name: "string", tags: "number[]" })],
])("%s gives its output, or every issue at its path", async (_name, schema) => {
  expect(validate(schema, { name: "a", tags: [] })).toEqual(ok({ name: "a", tags: [] }));
  const input = { name: 1, tags: [1, "2"] };
  for (const result of [validate(schema, input), await validateAsync(schema, input)]) {
    const { failures } = result._unsafeUnwrapErr();
    expect(failures.map(({ path }) => path)).toStrictEqual([["name"], ["tags", 1]]);
    expect(failures[0].error.name).toBe("ValidationError");
    expect(failures[0].error.message).toContain("string");
  }
});

test("an async schema needs validateAsync", async () => {
  const schema = z.string().refine(async () => true);
  expect(validate(schema, "a")._unsafeUnwrapErr().errors[0]!.help).toContain("validateAsync");
  expect(await validateAsync(schema, "a")).toEqual(ok("a"));
});

test("a schema that throws is an UnexpectedError", async () => {
  const schema = answering(() => {
    throw "why";
  });
  for (const result of [validate(schema, 1), await validateAsync(schema, 1)]) {
    expect(result._unsafeUnwrapErr().errors).toMatchObject([
      { name: "UnexpectedError", cause: "why" },
    ]);
  }
});

test("a failure without issues is still a failure, and a symbol in a path becomes text", () => {
  expect(
    validate(
      answering(() => ({ issues: [] })),
      1,
    )._unsafeUnwrapErr().count,
  ).toBe(1);
  const schema = answering(() => ({ issues: [{ message: "m", path: [Symbol("id")] }] }));
  expect(validate(schema, 1)._unsafeUnwrapErr().failures[0].path).toEqual(["Symbol(id)"]);
});

test("refuses what is not a schema", () => {
  expect(() => validate({} as never, 1)).toThrow(/Standard Schema/);
  expect(() => validateAsync({} as never, 1)).toThrow(TypeError);
});

test("an async zod check runs once, and its rejection is not left unhandled", async () => {
  const check = vi.fn(() => Promise.reject("down"));
  const result = await validateAsync(z.string().refine(check), "a");
  expect(result._unsafeUnwrapErr().errors).toMatchObject([{ cause: "down" }]);
  expect(check).toHaveBeenCalledOnce();
});
