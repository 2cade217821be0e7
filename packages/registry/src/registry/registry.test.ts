import { collect, formatError, orThrow, toProblem } from "@muster/result";
import { type } from "arktype";
import { err, ok } from "neverthrow";
import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { errorOf, placesOf } from "../../test/results.js";
import { CreateError, defineRegistry, UnknownKeyError, type FactoryCall } from "../index.js";

const HERE = expect.stringMatching(/registry\.test\.ts:\d+$/);

function defineFormats() {
  const formats = defineRegistry<unknown>("formats");
  const csv = formats.register("csv", {
    description: "Delimited text",
    aliases: ["text/csv"],
    options: z.strictObject({ delimiter: z.string().default(","), skip: z.number().optional() }),
    create: (options) => options,
  });
  formats.register("json", () => ({ json: true }));
  return { formats, csv };
}

describe("create", () => {
  test("builds a new product on each call, by key or alias", () => {
    const { formats } = defineFormats();
    expect(formats.create("text/csv", { delimiter: ";" })).toEqual(ok({ delimiter: ";" }));
    expect(orThrow(formats.create("json"))).not.toBe(orThrow(formats.create("json")));
  });

  test("checks absent options as {}", () => {
    expect(defineFormats().csv.create()).toEqual(ok({ delimiter: "," }));
  });

  test("takes a number and its digits as one key", () => {
    const opcodes = defineRegistry<string>("opcodes");
    opcodes.register(7, { aliases: [0], create: () => "jump" });
    expect([7, "7", 0, "0"].map((key) => orThrow(opcodes.create(key)))).toEqual(
      Array(4).fill("jump"),
    );
    expect(opcodes.keys()).toEqual(["7"]);
  });

  test("takes __proto__ and constructor as mere keys", () => {
    const things = defineRegistry<number>("things");
    things.register("__proto__", () => 1);
    expect(things.create("__proto__")).toEqual(ok(1));
    expect(things.has("constructor")).toBe(false);
  });

  test("folds case only when asked to, and keeps the registered spelling", () => {
    const loose = defineRegistry<number>("loose", { ignoreCase: true });
    loose.register("Csv", { aliases: ["Text"], create: () => 1 });
    expect([loose.create("cSV"), loose.create("TEXT")]).toEqual([ok(1), ok(1)]);
    expect(loose.list()).toMatchObject([{ key: "Csv", aliases: ["Text"] }]);
    expect(errorOf(defineFormats().formats.create("CSV")).name).toBe("UnknownKeyError");
  });

  test("passes the context on", () => {
    const greeters = defineRegistry<string, { user: string }>("greeters");
    greeters.register("hi", (_, { context }) => `Hi ${context.user}`);
    expect(greeters.create("hi", undefined, { context: { user: "you" } })).toEqual(ok("Hi you"));
  });

  test("calls a definition's factory as a method", () => {
    class Counter {
      count = 0;
      create() {
        return ++this.count;
      }
    }
    expect(defineRegistry<number>("counters").register("a", new Counter()).create()).toEqual(ok(1));
  });

  test("unwraps a Result, and reports an Err or a throw as the cause of a CreateError", () => {
    const things = defineRegistry<number>("things");
    things.register("fine", () => ok(1));
    things.register("refuses", () => err("no"));
    things.register("throws", () => {
      throw null;
    });
    expect(things.create("fine")).toEqual(ok(1));
    expect(errorOf(things.create("refuses"))).toMatchObject({ name: "CreateError", cause: "no" });
    expect(errorOf(things.create("throws"))).toMatchObject({
      data: { registry: "things", key: "throws" },
      cause: null,
    });
  });

  test("says what to do about a sync factory that returns a promise", () => {
    const things = defineRegistry<unknown>("things");
    things.register("late", () => Promise.reject(new Error("nobody waits for this")));
    expect(formatError(errorOf(things.create("late")))).toContain("declare it as createAsync");
  });

  test("builds a singleton once, with no arguments, and forgets a failed build", () => {
    const create = vi.fn<() => unknown>(() => ({})).mockReturnValueOnce(err("not yet"));
    const things = defineRegistry<unknown, string>("things");
    things.register("one", { singleton: true, create });
    const get = (options?: unknown) => things.create("one", options, { context: "secret" });
    expect(errorOf(get())).toBeInstanceOf(CreateError);
    expect(orThrow(get())).toBe(orThrow(get()));
    expect(create.mock.calls).toEqual([[], []]);
    expect(placesOf(get({ size: 1 }))).toEqual(["size ValidationError"]);
  });
});

describe("options", () => {
  test.each([
    ["zod", z.object({ a: z.number(), b: z.object({ c: z.string() }) })],
    ["valibot", v.object({ a: v.number(), b: v.object({ c: v.string() }) })],
    ["arktype", type({ a: "number", b: { c: "string" } })],
  ])("reports every bad one through %s, and does not build", (_, options) => {
    const create = vi.fn();
    const things = defineRegistry<unknown>("things");
    things.register("x", { options, create });
    const made = things.create("x", { a: "1", b: { c: 2 } });
    expect(placesOf(made)).toEqual(["a ValidationError", "b.c ValidationError"]);
    expect(create).not.toHaveBeenCalled();
  });

  test("an entry without a schema refuses each one", () => {
    const { formats } = defineFormats();
    const refused = formats.create("json", { pretty: true, indent: 2, unset: undefined });
    expect(placesOf(refused)).toEqual(["pretty ValidationError", "indent ValidationError"]);
    expect(formats.create("json", {}).isOk()).toBe(true);
    for (const options of [null, "pretty", [], new Map([["pretty", true]])]) {
      expect(placesOf(formats.create("json", options))).toEqual(["ValidationError"]);
    }
  });

  test("a getter that throws is a failure", () => {
    const { formats } = defineFormats();
    const options = Object.defineProperty({ type: "json" }, "pretty", {
      enumerable: true,
      get() {
        throw new Error("no");
      },
    });
    expect(placesOf(formats.create("json", options))).toContain("UnexpectedError");
    expect(placesOf(formats.fromConfig(options))).toEqual(["UnexpectedError"]);
  });

  test("an async schema needs createAsync, and the error says so", async () => {
    const entry = defineRegistry<number>("things").register("x", {
      options: z.object({}).refine(async () => true),
      create: () => 1,
    });
    expect(formatError(errorOf(entry.create()))).toContain("Use createAsync");
    expect(await entry.createAsync()).toEqual(ok(1));
  });
});

describe("a miss", () => {
  test("suggests near keys and aliases, lists what there is, and is fit for clients", () => {
    const { formats } = defineFormats();
    const error = errorOf(formats.create("cvs"));
    expect(error).toHaveProperty("data", { registry: "formats", key: "cvs", suggestions: ["csv"] });
    expect(formatError(error)).toBe(
      '"cvs" is not registered in "formats". Did you mean "csv"?\nhelp: Registered: "csv", "json".',
    );
    expect(toProblem(error).status).toBe(422);
    expect(errorOf(formats.create("txt/csv"))).toHaveProperty("data.suggestions", ["text/csv"]);
  });

  test("names the usual causes of an empty registry, until it is filled", () => {
    const things = defineRegistry<number>("things");
    expect(formatError(errorOf(things.create("one")))).toMatch(
      /never imported.*bundler.*second copy/,
    );
    things.register("once", () => 1);
    expect(errorOf(things.create("one"))).toHaveProperty("data.suggestions", ["once"]);
  });

  test("stays short for a huge key among many", () => {
    const things = defineRegistry<number>("things");
    for (let key = 0; key < 500; key++) things.register(key, () => key);
    const text = formatError(errorOf(things.create("x".repeat(1e6))));
    expect(text.length).toBeLessThan(300);
    expect(text).toContain("and 490 more");
  });

  test.each([undefined, null, ["csv"], Object.create(null), Symbol()])(
    "is what a user's non-key %# gets",
    (key) => {
      const { formats } = defineFormats();
      expect(errorOf(formats.create(key as never))).toBeInstanceOf(UnknownKeyError);
      expect(formats.has(key as never)).toBe(false);
    },
  );
});

describe("fromConfig", () => {
  test("picks by the tag and passes on the rest, changing nothing", () => {
    const config = Object.freeze({ type: "csv", delimiter: ";" });
    expect(defineFormats().formats.fromConfig(config)).toEqual(ok({ delimiter: ";" }));
    const shapes = defineRegistry<number>("shapes", { tag: "kind" });
    shapes.register(3, () => 3);
    expect(shapes.fromConfig({ kind: 3 })).toEqual(ok(3));
  });

  test("gives every mistake in a list of configs its path", () => {
    const { formats } = defineFormats();
    formats.register("broken", () => err("no"));
    formats.register("slow", { createAsync: async () => 1 });
    const configs = [
      { type: "csv", delimiter: 1, skip: "2" },
      { type: "cvs" },
      { delimiter: ";" },
      "csv",
      { type: "broken" },
      { type: "slow" },
      JSON.parse('{ "type": "json", "__proto__": { "a": 1 } }'),
    ];
    expect(placesOf(collect(configs, (config) => formats.fromConfig(config)))).toEqual([
      "0.delimiter ValidationError",
      "0.skip ValidationError",
      "1.type UnknownKeyError",
      "2.type ValidationError",
      "3 ValidationError",
      "4 CreateError",
      "5.type AsyncOnlyError",
      "6.__proto__ ValidationError",
    ]);
  });

  test("has an async form with the same paths", async () => {
    const { formats } = defineFormats();
    formats.register("slow", { createAsync: async () => 1 });
    expect(await formats.fromConfigAsync({ type: "slow" })).toEqual(ok(1));
    expect(placesOf(await formats.fromConfigAsync({}))).toEqual(["type ValidationError"]);
    expect(placesOf(await formats.fromConfigAsync({ type: 1 }))).toEqual(["type UnknownKeyError"]);
    const aborted = formats.fromConfigAsync({ type: "slow" }, { signal: AbortSignal.abort() });
    expect(placesOf(await aborted)).toEqual(["AbortError"]);
  });
});

test("list describes each entry, with the line that registered it", () => {
  expect(defineFormats().formats.list()).toEqual([
    {
      key: "csv",
      aliases: ["text/csv"],
      description: "Delimited text",
      source: HERE,
      loaded: true,
    },
    { key: "json", aliases: [], description: undefined, source: HERE, loaded: true },
  ]);
});

test("provide builds a class with its options and call, even one that looks like a promise", () => {
  const things = defineRegistry<object, string>("things");
  class Query {
    constructor(
      readonly options: { limit: number },
      readonly call: FactoryCall<string>,
    ) {}
    then = vi.fn();
  }
  things.provide("query", { options: z.object({ limit: z.number() }) })(Query);
  const made = orThrow(things.create("query", { limit: 1 }, { context: "db" }));
  expect(made).toBeInstanceOf(Query);
  expect(made).toMatchObject({ options: { limit: 1 }, call: { context: "db" } });
  expect(things.list()).toMatchObject([{ source: HERE }]);
});

test("a global registry is one per name, and its definitions must agree", () => {
  const first = defineRegistry("shared", { global: true });
  expect(defineRegistry("shared", { global: true })).toBe(first);
  expect(defineRegistry("shared")).not.toBe(first);
  expect(() => defineRegistry("shared", { global: true, tag: "kind" })).toThrow(/to agree/);
});

test.each<[string, unknown, unknown]>([
  ["key to be a non-empty string", "", () => 1],
  ["key to be a non-empty string", NaN, () => 1],
  ["definition to be a factory or an object", "a", undefined],
  ["create to be a function", "a", {}],
  ["createAsync to be a function", "a", { createAsync: 1 }],
  ["create or createAsync, got both", "a", { create: () => 1, createAsync: () => 1 }],
  ["aliases to be an array", "a", { aliases: "b", create: () => 1 }],
  ["options to be a Standard Schema", "a", { options: { size: 1 }, create: () => 1 }],
  ["a singleton to have no options", "a", { singleton: true, options: z.any(), create: () => 1 }],
])("register throws at once: expected %s", (message, key, definition) => {
  const things = defineRegistry<unknown>("things");
  const register = () => things.register(key as never, definition as never);
  expect(register).toThrow(TypeError);
  expect(register).toThrow(message);
  expect(things.keys()).toEqual([]);
});
