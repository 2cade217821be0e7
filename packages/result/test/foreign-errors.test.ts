// The shapes that other libraries give their errors. tools/ecosystem has the real libraries.
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import {
  ContextError,
  deserializeError,
  failuresOf,
  findError,
  formatError,
  MultiError,
  serializeError,
  UnexpectedError,
} from "../src/index.js";
import type { SerializeErrorOptions } from "../src/index.js";

const errorWith = (fields: object, message = "Failed") => Object.assign(new Error(message), fields);
const write = (error: unknown, options?: SerializeErrorOptions) =>
  serializeError(error, { stack: false, ...options });
const overWire = (error: unknown) => deserializeError(JSON.parse(JSON.stringify(write(error))));
const isRange = (error: unknown) => error instanceof RangeError;
const lines = (...text: string[]) => text.join("\n");
const far = new RangeError("Too far");

function withMethods(methods: object) {
  const prototype: unknown = Object.assign(Object.create(Error.prototype), methods);
  return Object.setPrototypeOf(new Error("Failed"), prototype as object) as Error;
}

describe.each<[string, unknown]>([
  ["a field", errorWith({ detail: far })],
  ["two fields", errorWith({ parent: far, original: far })],
  ["a field and the cause", errorWith({ inner: far, cause: far })],
  ["a field and a member", errorWith({ first: far, errors: [far] })],
  ["data", errorWith({ data: { tries: [{ error: far }] } })],
  ["a Map in data", errorWith({ data: new Map([[1, far]]) })],
  ["a field of an Error in data", errorWith({ data: [errorWith({ detail: far })] })],
  ["a plain object", { type: "Db", reasons: { first: far } }],
  ["a list", [new Error("Other"), far]],
  ["a record of errors", errorWith({ errors: { age: far } })],
  ["a cause method", withMethods({ cause: () => far })],
  ["an errors method", withMethods({ errors: () => [new Error("Other"), far] })],
  ["both methods", withMethods({ cause: () => far, errors: () => [far] })],
])("an Error in %s", (_, holder) => {
  test.each([holder, new UnexpectedError({ cause: holder })].map((error) => [error]))(
    "is shown once, written once and found (%#)",
    (error) => {
      expect(formatError(error).split("Too far")).toHaveLength(2);
      expect(JSON.stringify(write(error)).split("Too far")).toHaveLength(2);
      expect(findError(error, isRange)).toBe(far);
    },
  );
});

describe("fields", () => {
  test("an Error is written as a node and comes back as an Error", () => {
    const error = errorWith({ detail: far });
    expect(write(error).fields).toEqual({ detail: { name: "RangeError", message: "Too far" } });
    expect(formatError(error)).toBe(lines("Failed", "detail: Too far"));
    expect(findError(overWire(error), isRange)).toHaveProperty("message", "Too far");
  });

  test("a Date of any realm is written as text, and an invalid one is left out", () => {
    const other: unknown = runInNewContext("new Date(0)");
    const error = errorWith({ expiredAt: new Date(0), other, never: new Date(NaN) });
    const text = "1970-01-01T00:00:00.000Z";
    expect(write(error).fields).toStrictEqual({ expiredAt: text, other: text });
  });

  test("an Error deeper in a field is left out, and one under a secret's name is masked", () => {
    const error = errorWith({ request: { error: far }, token: far });
    expect(write(error).fields).toEqual({ token: "[Redacted]" });
    expect(formatError(error)).toBe("Failed");
  });

  test("fields that point at each other end the walk", () => {
    const [one, other] = [new Error("One"), new Error("Other")];
    Object.assign(one, { other: Object.assign(other, { one }), self: one });
    expect(formatError(one)).toBe(lines("One", "other: Other"));
    expect(write(one).fields).toMatchObject({
      other: { fields: { one: { value: "[Circular]" } } },
    });
    expect(findError(one, isRange)).toBeUndefined();
  });

  test("a statement, and a value under a secret's path, are masked", () => {
    const sql = "insert into users values ('X')";
    expect(write(errorWith({ sql })).fields).toEqual({ sql: "[Redacted]" });
    expect(write(errorWith({ sql }), { redact: false }).fields).toEqual({ sql });
    const items = (value: string) => [
      { path: "user.password", value, stringValue: value },
      { path: "name", value: "Ann" },
      ["mysql", "-v", "--password", value],
    ];
    expect(write(items("X")).value).toEqual(items("[Redacted]"));
  });
});

describe("a record of errors", () => {
  const error = errorWith({ errors: { age: far, "a.b": new Error("Required") } }, "Invalid");

  test("has each member under its key, before and after the wire", () => {
    for (const copy of [error, overWire(error)]) {
      expect(formatError(copy)).toBe(
        lines("Invalid (2 errors)", "├─ age: Too far", '└─ ["a.b"]: Required'),
      );
      expect(failuresOf(copy).map(({ path }) => path)).toEqual([["age"], ["a.b"]]);
      expect(write(copy).failures?.map(({ path }) => path)).toEqual([["age"], ["a.b"]]);
    }
    expect(overWire(error)).toHaveProperty("errors.age.message", "Too far");
    expect(new UnexpectedError({ cause: error }).stack).toContain("age: Too far");
  });

  test("keeps its count when it is cut", () => {
    const three = errorWith({ errors: { a: far, b: far, c: far } });
    for (const maxErrors of [0, 1]) {
      expect(formatError(deserializeError(write(three, { maxErrors })))).toContain("(3 errors)");
    }
  });

  test.each([{}, { count: 2 }, { password: "X" }, "two", 2])("%j is no such record", (errors) => {
    const other = errorWith({ errors });
    expect(formatError(other)).toBe("Failed");
    expect(failuresOf(other)).toEqual([{ path: [], error: other }]);
  });
});

describe("methods", () => {
  test("a function that is the cause itself is never called", () => {
    const cause = vi.fn();
    for (const error of [new UnexpectedError({ cause }), errorWith({ cause, errors: cause })]) {
      formatError(error);
      write(error);
      expect(findError(error, (found) => found === cause)).toBe(cause);
    }
    expect(cause).not.toHaveBeenCalled();
  });

  test("one that throws or gives nothing is no cause", () => {
    const broken = withMethods({
      cause: () => JSON.parse("{") as unknown,
      errors: () => undefined,
    });
    expect([formatError(broken), write(broken)]).toEqual([
      "Failed",
      { format: 1, name: "Error", message: "Failed" },
    ]);
  });
});

describe("text shows a code or a status that the message lacks", () => {
  test.each<[unknown, string]>([
    [errorWith({ code: "ENOSPC" }), "Failed (ENOSPC)"],
    [errorWith({ code: "ENOSPC" }, "ENOSPC: full"), "ENOSPC: full"],
    [errorWith({ code: 14 }, "Failed after 140 ms"), "Failed after 140 ms (code 14)"],
    [errorWith({ code: 11000 }, "E11000 duplicate"), "E11000 duplicate"],
    [errorWith({ code: "E", response: { status: 503 } }), "Failed (E, status 503)"],
    [errorWith({ statusCode: 404 }, "Got 404"), "Got 404"],
    [errorWith({ status: 1 }), "Failed"],
    [new DOMException("Late", "TimeoutError"), "Late"],
    [new UnexpectedError({ cause: errorWith({ code: "E" }) }), "Unexpected error: Failed (E)"],
  ])("%#: %s", (error, text) => {
    expect(formatError(error)).toBe(text);
  });
});

test("the details of a request are masked, and never replace the error's own fields", () => {
  const config = { method: "get", baseURL: "https://a:X@api.test/", url: "/v1?key=X&q=1" };
  const response = { status: 403, headers: { "x-request-id": "r1", cookie: "X" }, data: "X" };
  expect(write(errorWith({ config, response })).fields).toEqual({
    status: 403,
    requestId: "r1",
    method: "GET",
    url: "https://a:[Redacted]@api.test/v1?key=[Redacted]&q=1",
  });
  expect(write(errorWith({ config, url: "mine" }), { redact: ["method"] }).fields).toEqual({
    url: "mine",
    method: "[Redacted]",
  });
  expect(write(errorWith({ statusCode: 500, body: "X" })).fields).toEqual({ statusCode: 500 });
  expect(write(errorWith({ config: { url: "no request" } }))).not.toHaveProperty("fields");
});

describe("a large typed array", () => {
  test.each([Uint8Array, Float64Array])("is read only as far as it is kept: %o", (Kind) => {
    const keys = vi.spyOn(Object, "keys");
    const { data } = write(errorWith({ data: new Kind(1_000_000) }));
    const longest = Math.max(...keys.mock.results.map(({ value }) => (value as string[]).length));
    keys.mockRestore();
    expect(longest).toBe(10_001);
    expect(Object.entries(data as object).slice(9_999)).toEqual([
      ["9999", 0],
      ["…", "[Truncated]"],
    ]);
  });

  test("a Buffer keeps its JSON form", () => {
    const small = Buffer.from("ab");
    const large = Buffer.alloc(1_000_000);
    const toJSON = vi.spyOn(large, "toJSON");
    const { data } = write(errorWith({ data: [small, large] }));
    expect(data).toMatchObject([small.toJSON(), { type: "Buffer" }]);
    expect(JSON.stringify(data)).toMatch(/0,"\[Truncated\]"\]\}\]$/);
    expect(toJSON).not.toHaveBeenCalled();
  });
});

describe.each<[string, (message: string) => Error]>([
  ["an UnexpectedError", (message) => new UnexpectedError({ cause: new Error(message) })],
  ["a ContextError", (message) => new ContextError(message, { cause: 1 })],
  ["a MultiError", (message) => MultiError.from([message])!],
  [
    "a revived ContextError",
    (message) => deserializeError(serializeError(new ContextError(message, { cause: 1 }))) as Error,
  ],
])("the stack of %s", (_, make) => {
  test("cannot be given a frame or an escape code by a message", () => {
    const error = make("Bad \x1b[2J\n    at forged (/a.js:1:1)");
    for (const text of [error.stack!, inspect(error)]) {
      expect(text).toContain("Bad \\u001b[2J\\n    at forged");
      expect(text).not.toContain("\x1b");
      expect(text).not.toMatch(/^\s*at forged/m);
    }
  });

  test.each(["Cannot reach redis://app:Zq9@cache", "Authorization: Bearer Zq9", "Cookie: Zq9"])(
    "masks %j in its own first line",
    (message) => {
      expect(make(message).stack).not.toContain("Zq9");
    },
  );
});
