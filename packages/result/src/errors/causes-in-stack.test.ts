import assert from "node:assert";
import { inspect } from "node:util";
import { keepFailures, showingCauses } from "@muster/internal";
import { err } from "neverthrow";
import { describe, expect, test } from "vitest";
import { at, bad, SEVEN, sevenFailures, thrownBy } from "../../test/fixtures.js";
import * as muster from "../index.js";

const { AbortError, ContextError, defineError, MultiError, TimeoutError, UnexpectedError } = muster;

class Wrapper extends showingCauses(
  MultiError,
  defineError("Wrapper", { message: "Wrapped", stack: false }),
) {}

const times = (text: string, part: string) => text.split(part).length - 1;
const overTheWire = (error: unknown) =>
  muster.deserializeError(JSON.parse(JSON.stringify(muster.serializeError(error)))) as Error;

describe.each<[string, (cause: muster.MultiError) => Error]>([
  ["a MultiError", (error) => error],
  ["a ContextError", (cause) => new ContextError("Could not order", { cause })],
  ["an UnexpectedError", (cause) => new UnexpectedError({ cause })],
  ["another package's wrapper", (cause) => new Wrapper({ cause })],
  ["a timeout", (soFar) => keepFailures(new TimeoutError({ ms: 5 }), soFar)],
  ["a revived MultiError", overTheWire],
  ["a revived ContextError", (cause) => overTheWire(new ContextError("Sent", { cause }))],
  ["a revived timeout", (soFar) => overTheWire(keepFailures(new TimeoutError({ ms: 5 }), soFar))],
])("%s", (_name, wrap) => {
  test("shows every failure in its stack, and in a clone's", () => {
    const error = wrap(sevenFailures());
    for (const line of [...SEVEN, "caused by: Socket closed"]) {
      expect(error.stack).toContain(line);
      expect(structuredClone(error).stack).toContain(line);
    }
    expect(error.stack).not.toContain("priceItem");
  });

  test("shows each once on a console, with the frames of the throw", () => {
    const text = inspect({ error: wrap(sevenFailures()) });
    expect(SEVEN.map((line) => times(text, line))).toEqual(SEVEN.map(() => 1));
    expect([times(text, "Pricing broke"), times(text, "Socket closed")]).toEqual([1, 1]);
    expect(text).toMatch(/Pricing broke \(TypeError\)\n.*at priceItem/);
  });

  test("keeps the added text out of our own outputs", () => {
    const error = thrownBy(() => muster.orThrow(err(wrap(sevenFailures()))));
    expect(times(muster.formatError(error, { stack: true }), "Not a postcode")).toBe(1);
    expect(times(JSON.stringify(muster.serializeError(error)), "Not a postcode")).toBeLessThan(3);
    expect(muster.serializeError(error).stack).toMatch(/^.*(\n +at .*)+$/);
    expect((error as Error).stack).toContain("address.zip");
  });
});

test("a stack begins as the engine's own would", () => {
  expect(new ContextError("c", { cause: "why" }).stack).toMatch(
    /^ContextError: c\n +at .*causes-in-stack\.test\.ts.*(\n +at .*)*\ncaused by: why$/,
  );
  expect(new Wrapper({ cause: "why" }).stack).toBe("Wrapper: Wrapped\ncaused by: why");
});

test("a stack can be assigned or captured again", () => {
  const error = sevenFailures();
  error.stack = "MultiError: mine\n    at here (a.js:1:1)";
  expect(muster.serializeError(error).stack).toBe(error.stack);
  expect(Object.keys(error)).toEqual(["count"]);
  const other = sevenFailures();
  Error.captureStackTrace(other);
  expect(muster.serializeError(other).stack).toContain("causes-in-stack.test.ts");
});

test("a stack names every place of failures that read the same", () => {
  const { stack } = MultiError.from(new Array(400).fill("Required"))!;
  for (let index = 0; index < 400; index++) expect(stack).toContain(`[${index}]`);
});

test("a stack and a console show the Error in a plain object's field", () => {
  const error = MultiError.from([{ type: "Db", error: new Error("Refused") }])!;
  expect(error.stack).toMatch(/\{"type":"Db"\}\n {3}error: Refused$/);
  expect(inspect(error)).toMatch(/\{"type":"Db"\}\n {3}error: Refused\n +at /);
});

test("a console indents frames as the engine does, for what reads them from a log", () => {
  expect(inspect(new ContextError("c", { cause: 1 }))).toMatch(/^ContextError: c\n {4}at /);
});

test("a stack that cannot hold all keeps the later branches, and counts the rest", () => {
  const cause = MultiError.from(Array.from({ length: 900 }, (_, n) => `${n} ${"x".repeat(99)}`));
  const { stack } = MultiError.from([new ContextError("Big", { cause }), "The last"])!;
  expect(stack).toMatch(/… 800 more errors\n└─ \[1\]: The last$/);
});

test("a cause that reads the stack from a getter does not recurse", () => {
  let reads = 0;
  const cause = {
    get message() {
      reads++;
      return String(error.stack).slice(0, 12);
    },
  };
  const error: Error = new ContextError("c", { cause });
  expect(error.stack).toMatch(/caused by: ContextError$/);
  expect(reads).toBeLessThan(10);
});

test("JSON has the count and each path, name and message, and nothing else", () => {
  const { count, failures } = JSON.parse(JSON.stringify(sevenFailures())) as muster.MultiErrorJson;
  expect([count, failures.length]).toEqual([7, 7]);
  expect([failures[1], ...failures.slice(5)]).toEqual([
    at({ message: "Only a string" }, "note"),
    at({ name: "UnexpectedError", message: "Unexpected error: Pricing broke" }, "items", 1),
    { ...at({ name: "Bad", message: "No answer" }, "stock"), source: "primary" },
  ]);
  expect(MultiError.from(new Array(2500).fill(1))!.toJSON().failures.at(-1)!.error.message).toBe(
    "500 more errors omitted",
  );
  expect(new ContextError("c", { cause: 1 })).not.toHaveProperty("toJSON");
});

test.each([{ fourth: "city" }, { source: "replica" }])("%j makes it unequal", (change) => {
  for (const wrap of [(error: Error) => error, (cause: Error) => new Wrapper({ cause })]) {
    const [one, same, other] = [{}, {}, change].map((options) => wrap(sevenFailures(options)));
    expect(one).toEqual(same);
    assert.deepStrictEqual(one, same);
    expect(one).not.toEqual(other);
    assert.notDeepStrictEqual(one, other);
  }
});

test("an abort keeps the failures so far beside its reason, on the wire too", () => {
  const soFar = new MultiError([{ ...at(bad("Denied")), source: "attempt 1" }]);
  const error = keepFailures(new AbortError({ cause: "Closing" }), soFar);
  for (const copy of [error, overTheWire(error)]) {
    expect([AbortError.is(copy), copy.cause]).toEqual([true, "Closing"]);
    expect(muster.findError(copy, MultiError.is)?.failures[0].source).toBe("attempt 1");
    expect(muster.failuresOf(copy).map((failure) => failure.error === copy)).toEqual([true]);
    expect(muster.formatError(copy)).toBe(
      "The operation was aborted\nso far: 1 error\n   └─ [attempt 1] Denied\ncaused by: Closing",
    );
  }
});
