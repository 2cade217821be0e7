import { orThrow, type StandardSchema } from "@muster/result";
import { Ajv } from "ajv";
import { type } from "arktype";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { placesOf } from "../../test/results.js";
import {
  configSchema,
  defineHost,
  definePlugin,
  defineRegistry,
  type ConfigSchemaOptions,
  type Host,
} from "../index.js";

type Accepts = (config: unknown) => boolean;

/** The schema goes through JSON, as it does on its way to an editor. Ajv refuses unknown keywords. */
async function validatorOf(host: Host, options?: ConfigSchemaOptions): Promise<Accepts> {
  const schema = JSON.parse(JSON.stringify(orThrow(await configSchema(host, options)))) as object;
  return new Ajv({ strictTypes: false, strictTuples: false, validateFormats: false }).compile(
    schema,
  );
}

function hostWith(options: StandardSchema): Host {
  const host = defineHost("tool");
  host.register("it", { options, start: () => 1 });
  return host;
}

/** Checks that the schema accepts each of `good` and none of `bad`, under the plugin `it`. */
function expectSplit(accepts: Accepts, good: unknown[], bad: unknown[]): void {
  expect([...good, ...bad].filter((it) => accepts({ it }))).toEqual(good);
}

function defineTool() {
  const formats = defineRegistry<string>("formats");
  formats.register("text", { aliases: ["txt"], create: () => "text" });
  formats.lazy("html", () =>
    formats.register("html", {
      options: z.strictObject({ title: z.string().max(3).optional() }),
      create: () => "html",
    }),
  );
  const host = defineHost("docs");
  host.register("build", {
    options: z.strictObject({
      output: z.unknown().optional(),
      more: z.array(z.unknown()).default([]),
    }),
    needs: { formats },
    async prepare({ options: { output, more }, needs }) {
      for (const config of output === undefined ? more : [output, ...more])
        orThrow(await needs.formats.checkConfigAsync(config));
    },
    start: () => 1,
  });
  const paper = z.enum(["a4", "letter"]).default("a4").describe("The size of a page");
  const pdf = definePlugin({
    entries: [
      formats.defineEntry("pdf", { options: z.strictObject({ paper }), create: () => "pdf" }),
    ],
  });
  const toc = definePlugin({
    options: z.object({ depth: z.int().min(1).default(2) }),
    start: () => 1,
  });
  const plugins = { pdf: async () => ({ default: pdf }), toc: async () => ({ default: toc }) };
  return { host, plugins, at: { "build.output": formats, "build.more.*": formats } };
}

test("ajv and the host agree on random configs", async () => {
  const { host, plugins, at } = defineTool();
  const accepts = await validatorOf(host, { plugins, at });
  const rarely = <T>(usual: fc.Arbitrary<T>, ...odd: unknown[]) =>
    fc.oneof({ weight: 7, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
  const some = (model: Record<string, fc.Arbitrary<unknown>>) =>
    fc.record(model, { requiredKeys: [], noNullPrototype: true });
  const tagged = fc
    .tuple(
      rarely(fc.constantFrom("text", "txt", "html", "pdf"), "pfd", "PDF", 7, null),
      rarely(
        fc.constant({}),
        { paper: "a4" },
        { paper: "a5" },
        { title: "abc" },
        { title: "long" },
        { titel: "" },
      ),
    )
    .map(([type, options]) => ({ type, ...(options as object) }));
  const output = rarely(
    tagged,
    "pdf",
    [],
    3,
    { type: "pdf", paper: "letter" },
    { type: "html", title: "" },
  );
  const configs = fc.tuple(
    some({
      build: rarely(
        some({ output, more: rarely(fc.array(output, { maxLength: 2 }), {}) }),
        true,
        false,
        null,
        1,
        { outptu: {} },
      ),
      toc: rarely(
        some({ depth: rarely(fc.integer({ min: 1 }), 0, 1.5, "2"), other: fc.nat() }),
        true,
        false,
        null,
        "on",
      ),
    }),
    // The schema knows the entries of every plugin, and the host those of plugins that are on.
    rarely(
      fc.constant({ pdf: true }),
      { pdf: null },
      { pdf: {} },
      { pdf: { paper: "a4" } },
      { pdf: true, tco: true },
    ),
  );
  const verdicts: boolean[] = [];
  await fc.assert(
    fc.asyncProperty(configs, async ([some, rest]) => {
      const config = { ...some, ...(rest as object) };
      verdicts.push(accepts(config));
      expect(accepts(config)).toBe((await host.check({ plugins, config })).isOk());
    }),
    { numRuns: 400 },
  );
  expect(
    Math.min(...[true, false].map((it) => verdicts.filter((one) => one === it).length)),
  ).toBeGreaterThan(50);
});

test("$schema and x- sections pass, and a plugin that only a pattern could mean does not", async () => {
  const accepts = await validatorOf(hostWith(z.object({})));
  expect(
    [{ $schema: "./a.json", "x-base": [1] }, { xbase: 1 }, []].map((it) => accepts(it)),
  ).toEqual([true, false, false]);
});

test("no key is required, even in a union, and a misspelt strict key is still refused", async () => {
  const store = z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("file"), path: z.string() }),
    z.strictObject({ kind: z.literal("s3"), bucket: z.string() }),
  ]);
  const accepts = await validatorOf(hostWith(z.strictObject({ store, required: z.number() })));
  expectSplit(
    accepts,
    [{}, { store: {} }, { store: { bucket: "b" } }, { required: 1 }],
    [{ store: { kind: "file", bucket: "b" } }, { store: { buckte: "b" } }, { required: "" }],
  );
});

test("a placeholder stands for any value, and inside a text only for text", async () => {
  const options = z.object({
    port: z.number(),
    mode: z.enum(["a"]),
    url: z.string().regex(/^https:\S+$/),
    tags: z.array(z.boolean()),
  });
  expectSplit(
    await validatorOf(hostWith(options)),
    [
      "${ON}",
      { port: "${PORT:-80}", mode: "${MODE}", url: "${BASE}/a b", tags: ["${ON}"] },
      { tags: "${TAGS}" },
    ],
    [{ port: "80" }, { port: "8${PORT}" }, { mode: "$MODE" }, { url: "ftp:" }],
  );
});

test("descriptions and defaults are where an editor reads them", async () => {
  const host = defineHost("tool");
  const depth = z.number().default(2).describe("How many levels");
  host.register("toc", { description: "A table", options: z.object({ depth }), start: () => 1 });
  const plugins = {
    pdf: { description: "From its package", load: () => Promise.reject(new Error()) },
  };
  const schema = orThrow(await configSchema(host, { plugins }));
  expect(schema).toMatchObject({
    properties: { toc: { description: "A table" }, pdf: { description: "From its package" } },
  });
  expect(JSON.stringify(schema)).toContain('"depth":{"default":2,"description":"How many levels",');
});

test("references keep their targets when several schemas share the document", async () => {
  const treeOf = (leaf: z.ZodType) => {
    const tree: z.ZodType = z.strictObject({ leaf, children: z.lazy(() => z.array(tree)) });
    return tree;
  };
  const trees = defineRegistry<number>("trees");
  trees.register("words", { options: treeOf(z.string()), create: () => 1 });
  const host = hostWith(z.object({ numbers: treeOf(z.number()), tagged: z.unknown() }));
  expectSplit(
    await validatorOf(host, { at: { "it.tagged": trees } }),
    [
      {
        numbers: { children: [{ leaf: 1 }] },
        tagged: { type: "words", children: [{ leaf: "a" }] },
      },
    ],
    [
      { numbers: { children: [{ leaf: "a" }] } },
      { tagged: { type: "words", children: [{ leaf: 1 }] } },
      { tagged: { type: "words", children: [{ type: "words" }] } },
    ],
  );
});

test("a schema from arktype is read too", async () => {
  const accepts = await validatorOf(hostWith(type({ "+": "reject", size: "number > 0" })));
  expectSplit(accepts, [{}, { size: 1 }], [{ size: 0 }, { sise: 1 }]);
});

test("what cannot be written or loaded accepts anything", async () => {
  const validate = (value: unknown) => ({ value });
  const refuse = () => {
    throw new Error("No such draft");
  };
  const plain = { "~standard": { version: 1 as const, vendor: "test", validate } };
  const unwritable = { "~standard": { ...plain["~standard"], jsonSchema: { input: refuse } } };
  const formats = defineRegistry<string>("formats");
  formats.lazy("gone", refuse);
  const host = hostWith(z.object({ when: z.date(), output: z.unknown() }));
  host.register("plain", { options: plain, start: () => 1 });
  host.register("unwritable", { options: unwritable, start: () => 1 });
  const accepts = await validatorOf(host, {
    plugins: { broken: refuse },
    at: { "it.output": formats, "broken.a": formats },
  });
  const odd = { a: [1] };
  expect(
    accepts({
      plain: odd,
      unwritable: odd,
      broken: odd,
      it: { when: odd, output: { type: "gone", ...odd } },
    }),
  ).toBe(true);
});

test("it imports each available plugin that the host has not registered, and runs no plugin", async () => {
  const run = vi.fn();
  const host = defineHost("tool");
  host.register("own", { prepare: run, start: run });
  const [own, other] = [vi.fn(), vi.fn(async () => ({ default: { start: run } }))];
  const modules = { "./late.js": async () => host.register("late", { start: run }) };
  const accepts = await validatorOf(host, {
    modules,
    plugins: { own, other },
    config: { other: false },
  });
  expect([own, other, run].map((spy) => spy.mock.calls.length)).toEqual([0, 1, 0]);
  expect([{ late: true, other: {} }, { other: { a: 1 } }].map((it) => accepts(it))).toEqual([
    true,
    false,
  ]);
  expect(host.list().map(({ name }) => name)).toEqual(["late", "own"]);
});

describe("at", () => {
  const open = () => hostWith(z.unknown());

  test("follows the registry's tag, letter case and numbers", async () => {
    const codes = defineRegistry<number>("codes", { tag: "op", ignoreCase: true });
    codes.register("c++", { options: z.record(z.enum(["x"]), z.number()), create: () => 1 });
    codes.register(7, () => 7);
    expectSplit(
      await validatorOf(open(), { at: { it: codes } }),
      [{ op: "C++", x: 1 }, { op: 7 }, { op: "7" }, { op: "${OP}", y: 1 }, { y: 1 }, true],
      [{ op: "cc" }, { op: "C++", y: 1 }, { op: 7, x: 1 }, { op: 8 }],
    );
  });

  test("accepts the options of each plugin that has a key, and no entry of another registry", async () => {
    const [formats, others] = [defineRegistry<number>("formats"), defineRegistry<number>("others")];
    const host = open();
    for (const name of ["a", "b"]) {
      const options = z.strictObject({ [name]: z.number() });
      const entries = [
        formats.defineEntry("pdf", { options, create: () => 1 }),
        others.defineEntry(name, () => 1),
      ];
      host.register(name, { entries });
    }
    expectSplit(
      await validatorOf(host, { at: { it: formats } }),
      [
        { type: "pdf", a: 1 },
        { type: "pdf", b: 1 },
      ],
      [{ type: "pdf", c: 1 }, { type: "a" }],
    );
  });

  test("an empty registry refuses every type", async () => {
    expectSplit(
      await validatorOf(open(), { at: { it: defineRegistry("empty") } }),
      [{}],
      [{ type: "a" }],
    );
  });

  test("takes a JSON Schema, at any key or index, or at one index", async () => {
    const port = { $ref: "#/definitions/port", definitions: { port: { type: "integer" } } };
    expectSplit(
      await validatorOf(open(), { at: { "it.all.*.port": port, "*.pair.1": port } }),
      [{ all: { a: { port: 1 } } }, { all: [{ port: "${PORT}" }] }, { pair: ["a", 1] }],
      [{ all: { a: { port: "" } } }, { all: [{ port: "" }] }, { pair: [1, "a"] }],
    );
  });

  test("leaves a condition exact", async () => {
    const rule = {
      if: { required: ["tls"] },
      then: { properties: { port: { const: 443 } } },
      not: { required: ["old"] },
    };
    expectSplit(
      await validatorOf(open(), { at: { it: rule } }),
      [{ port: 80 }, { tls: 1, port: 443 }],
      [{ tls: 1, port: 80 }, { old: 1 }],
    );
  });

  test("finds a plugin whose name has a dot", async () => {
    const host = open();
    host.register("it.io", { options: z.unknown(), start: () => 1 });
    const accepts = await validatorOf(host, { at: { "it.io.port": { type: "integer" } } });
    expect([accepts({ "it.io": { port: "" } }), accepts({ it: { io: { port: "" } } })]).toEqual([
      false,
      true,
    ]);
  });

  test("refuses a misspelt plugin, and a value of another kind", async () => {
    const { host, at } = defineTool();
    expect(
      placesOf(await configSchema(host, { at: { "biuld.output": at["build.output"] } })),
    ).toEqual(["biuld UnknownKeyError"]);
    expect(() => configSchema(host, { at: { build: z.string() } })).toThrow(
      /a registry or a JSON Schema/,
    );
    expect(() => configSchema(host, { ta: {} } as never)).toThrow(/has no option "ta"/);
  });
});

test("a module that fails, or an abort, gives no schema", async () => {
  const host = defineHost("tool");
  const modules = { "./a.js": () => Promise.reject(new Error("Broken")) };
  expect(placesOf(await configSchema(host, { modules }))).toEqual(["./a.js LoadError"]);
  expect(placesOf(await configSchema(host, { signal: AbortSignal.abort() }))).toEqual([
    "AbortError",
  ]);
  const controller = new AbortController();
  const plugins = { slow: () => new Promise(() => controller.abort()) };
  expect(placesOf(await configSchema(host, { plugins, signal: controller.signal }))).toEqual([
    "AbortError",
  ]);
});
