import fc from "fast-check";
import { err, ok } from "neverthrow";
import { expect, test } from "vitest";
import { Bad, bad, NotFound } from "../../test/fixtures.js";
import {
  ContextError,
  deserializeError,
  deserializeResult,
  formatError,
  MalformedResultError,
  MultiError,
  OmittedError,
  serializeError,
  serializeResult,
  TimeoutError,
  toProblem,
} from "../index.js";
import type { ErrorKind } from "../index.js";

const overWire = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
const roundTrip = (error: unknown, kinds?: ErrorKind[]) =>
  deserializeError(overWire(serializeError(error)), kinds);

test("a defined error is recognised, and is an instance again if its class is named", () => {
  const error = new NotFound({ id: "7" });
  const revived = roundTrip(error) as NotFound;
  expect([NotFound.is(revived), revived instanceof NotFound]).toEqual([true, false]);
  expect(revived).toMatchObject({ scope: "users", data: { id: "7" }, stack: error.stack });
  expect(roundTrip(error, [NotFound])).toBeInstanceOf(NotFound);
});

test("a native error keeps its class, and a namesake does not become ours", () => {
  expect(roundTrip(new RangeError("x"))).toBeInstanceOf(RangeError);
  expect(roundTrip(new AggregateError([1]))).toBeInstanceOf(AggregateError);
  expect(TimeoutError.is(roundTrip(new DOMException("late", "TimeoutError")))).toBe(false);
  expect(NotFound.is(deserializeError({ name: "Other", kind: "users:NotFound" }))).toBe(false);
});

test.each([undefined, null, 0, "text", [1], { name: "n", message: "m" }])(
  "%j comes back plain",
  (value) => {
    expect(roundTrip(value)).toStrictEqual(value);
  },
);

test("the input cannot set a prototype or shadow a method", () => {
  const fields = '{"__proto__":null,"toString":1,"split":1,"count":9,"name":"x","o":{},"port":1}';
  const json: unknown = JSON.parse(
    `{"name":"MultiError","failures":[{"path":[{}],"error":{"value":1}}],"fields":${fields}}`,
  );
  const error = deserializeError(json) as MultiError;
  expect(error).toBeInstanceOf(MultiError);
  expect(Object.entries(error)).toEqual([
    ["count", 1],
    ["port", 1],
  ]);
  expect(error.split(() => true)[0]!.count).toBe(1);
});

test("a later format is read as far as it can be", () => {
  const later = { format: 2, name: "Bad", message: "m", kind: ":Bad", novelty: [1] };
  expect(Bad.is(deserializeError(later))).toBe(true);
});

test("all that was written is read, past the default limit too", () => {
  const json = serializeError(MultiError.from(new Array(300_000).fill(1)), { maxErrors: Infinity });
  const revived = deserializeError(json) as MultiError;
  expect([revived.count, revived.failures.length]).toEqual([300_000, json.failures!.length]);
});

const { error: anyError } = fc.letrec<{ error: unknown }>((tie) => ({
  error: fc.oneof(
    { maxDepth: 3 },
    fc.string().map(bad),
    fc.string().map((id) => new NotFound({ id })),
    fc.integer({ min: 1, max: 1e6 }).map((count) => new OmittedError({ count })),
    fc.integer(),
    tie("error").map((cause) => new ContextError("context", { cause })),
    fc.array(tie("error"), { maxLength: 3 }).map((errors) => new AggregateError(errors)),
    fc
      .array(
        fc.record({
          path: fc.array(fc.oneof(fc.string(), fc.nat()), { maxLength: 3 }),
          error: tie("error"),
          source: fc.string(),
        }),
        { minLength: 1, maxLength: 3 },
      )
      .map((failures) => new MultiError(failures)),
  ),
}));

test("the round trip keeps kinds, paths and counts", () => {
  fc.assert(
    fc.property(anyError, (error) => {
      const revived = roundTrip(error);
      expect(serializeError(revived)).toStrictEqual(serializeError(error));
      expect(formatError(revived)).toBe(formatError(error));
      expect(toProblem(roundTrip(error, [Bad, NotFound]))).toEqual(toProblem(null));
    }),
  );
});

test("any JSON is survived, and what comes of it can be shown but never to a client", () => {
  const keys = "name message kind cause count failures errors error path data fields value".split(
    " ",
  );
  const words = ["MultiError", "OmittedError", "muster:OmittedError", "Bad", ":Bad", "__proto__"];
  const { json } = fc.letrec<{ json: unknown }>((tie) => ({
    json: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...words),
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie("json"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom(...keys), tie("json")),
    ),
  }));
  fc.assert(
    fc.property(json, fc.constantFrom(...words), (parts, name) => {
      const revived = deserializeError({ name, ...(parts as object) }, [Bad]);
      expect(formatError(revived)).not.toBe("");
      expect(serializeError(revived).format).toBe(1);
      expect(toProblem(revived)).toEqual(toProblem(null));
    }),
    { numRuns: 500 },
  );
});

test("a Result makes the round trip, its value neither cut nor masked", () => {
  for (const result of [ok(undefined), ok({ token: "x".repeat(20_000) }), err("no")]) {
    expect(deserializeResult(overWire(serializeResult(result)))).toEqual(result);
  }
});

test.each([null, "{}", {}, { ok: 1 }, { ok: false }, { ok: false, error: "x" }])(
  "%j is a malformed Result",
  (json) => {
    expect(deserializeResult(json)._unsafeUnwrapErr()).toBeInstanceOf(MalformedResultError);
  },
);

test("refuses kinds that are not from defineError", () => {
  expect(() => deserializeError({}, [Error as never])).toThrow(/classes from defineError/);
});
