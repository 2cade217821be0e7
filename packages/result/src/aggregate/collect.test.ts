import { err, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { at } from "../../test/fixtures.js";
import { collect, collectAsync, partition, partitionAsync } from "../index.js";
import type { Partition } from "../index.js";

const unexpected = (cause: unknown): unknown =>
  expect.objectContaining({ name: "UnexpectedError", cause });

type Untyped = (
  input: unknown,
  fn?: unknown,
) => Partition<object, Error> | Promise<Partition<object, Error>>;

describe.each([partition, partitionAsync] as Untyped[])("%o", (run) => {
  test("keeps the successes beside the errors", async () => {
    const { values, error } = await run([ok([1]), err("a"), ok(3)]);
    expect([values, error!.failures]).toEqual([[[1], 3], [at("a", 1)]]);
    expect(await run({})).toStrictEqual({ values: {}, error: undefined });
  });

  test("a record gives a record, in which any key is only a key", async () => {
    const input: unknown = JSON.parse('{"__proto__":1,"constructor":2,"then":3,"isOk":4}');
    const { values } = await run(input, (n: number, key: string) => ok(`${key}${n}`));
    expect(Object.values(values)).toEqual(["__proto__1", "constructor2", "then3", "isOk4"]);
    expect(Object.getPrototypeOf(values)).toBe(Object.prototype);
  });

  test("a throw or a missing Result is one more failure, and hides no other", async () => {
    const { error } = await run([0, 1, 2], (n: number) => {
      if (n === 0) throw "thrown";
      return n === 1 ? "bare" : err("last");
    });
    expect(error!.failures).toEqual([
      at(unexpected("thrown"), 0),
      at(unexpected(expect.any(TypeError)), 1),
      at("last", 2),
    ]);
  });

  test("a source that throws ends the input there", async () => {
    function* source() {
      yield err("first");
      throw "broken";
    }
    expect((await run(source())).error!.failures).toEqual([
      at("first", 0),
      at(unexpected("broken"), 1),
    ]);
  });

  test("a getter that throws is a failure at its key", async () => {
    const input = {
      get a() {
        throw "getter";
      },
      b: err("b"),
    };
    expect((await run(input)).error!.failures).toEqual([
      at(unexpected("getter"), "a"),
      at("b", "b"),
    ]);
  });

  test("takes a Result from another copy of neverthrow", async () => {
    const foreign = { isOk: () => true, isErr: () => false, value: 1 };
    expect((await run([foreign])).values).toEqual([1]);
  });

  test.each([ok(1), okAsync(1), "text", null, 7, Promise.resolve([])])(
    "refuses %o at once",
    (input) => {
      expect(() => run(input, ok)).toThrow(
        /^Expected input to be an array, a record or an iterable/,
      );
    },
  );

  test("refuses at once a member that is no Result, and an fn that is no function", () => {
    expect(() => run([ok(1), 2])).toThrow("Expected input[1] to be a Result, got 2");
    expect(() => run({ a: null })).toThrow('Expected input["a"] to be a Result, got null');
    expect(() => run([], "fn")).toThrow("Expected fn to be a function");
  });

  test("takes 300,000 failures, nested", async () => {
    const inner = await run(new Array(300_000).fill(err("e")));
    const { error } = await run({ rows: err(inner.error) });
    expect([error!.count, error!.failures.at(-1)]).toEqual([300_000, at("e", "rows", 299_999)]);
  });
});

test("collect gives all the values or all the errors", async () => {
  expect(collect({ a: ok(1), b: collect(new Set([2]), ok) })).toEqual(ok({ a: 1, b: [2] }));
  expect(collect([ok(1), err("a")])._unsafeUnwrapErr().failures).toEqual([at("a", 1)]);
  expect(collect([ok(1), ok([2])])).toEqual(ok([1, [2]]));
  expect(() => collect([err(1), 2] as never)).toThrow("Expected input[1] to be a Result, got 2");
  expect(await collectAsync([ok(1), okAsync(2), Promise.resolve(ok(3))])).toEqual(ok([1, 2, 3]));
});

test("an async fn or input given to the sync form points to the async one", () => {
  const { error } = partition([1], (() => Promise.reject(new Error())) as never);
  expect(error!.errors[0]).toMatchObject({ help: expect.stringContaining("collectAsync") });
  expect(() => collect((async function* () {})() as never)).toThrow(/needs the async form/);
});
