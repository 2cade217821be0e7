import { err, ok, okAsync } from "neverthrow";
import { expect, test } from "vitest";
import { at, bad, NotFound, thrownBy } from "../../test/fixtures.js";
import { MultiError, orThrow, withContext } from "../index.js";

test("gives the value", () => {
  expect(orThrow(ok(1))).toBe(1);
});

test.each([bad(), bad(""), bad("two\n    at lines"), new MultiError([at(1)])])(
  "throws the error itself, with this call's stack when it has none: %s",
  (error) => {
    expect(thrownBy(() => orThrow(err(error)))).toBe(error);
    expect(error.stack).toContain("or-throw.test.ts");
    expect(error.stack).not.toContain("or-throw.ts");
  },
);

test("leaves a stack that is there, and another library's error, alone", () => {
  for (const error of [new NotFound({ id: "7" }), Object.assign(new Error(), { stack: "" })]) {
    const { stack } = error;
    expect((thrownBy(() => orThrow(err(error))) as Error).stack).toBe(stack);
  }
});

test("wraps what is not an Error", () => {
  expect(thrownBy(() => orThrow(err(7)))).toMatchObject({ name: "UnexpectedError", cause: 7 });
});

test("throws the context that withContext added", () => {
  const thrown = thrownBy(() => orThrow(err(7).mapErr(withContext("Could not start"))));
  expect(thrown).toMatchObject({ name: "ContextError", message: "Could not start", cause: 7 });
});

test("refuses a ResultAsync", () => {
  expect(() => orThrow(okAsync(1) as never)).toThrow(/await a ResultAsync first/);
});
