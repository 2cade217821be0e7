import { isDeepStrictEqual } from "node:util";
import {
  collect,
  formatError,
  validate,
  ValidationError,
  type StandardSchema,
} from "@muster/result";
import { type } from "arktype";
import { err, ok } from "neverthrow";
import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { ANYTHING, linesOf, opaque, optionsFrom, sourcesOf } from "../../../test/config.js";
import { errorOf } from "../../../test/results.js";
import { defineRegistry } from "../../registry/define-registry.js";
import { namedLayer } from "../named/named-layer.js";
import { envLayer } from "./env-layer.js";

/** A variable for each of these keys below `S__DB`. */
function variables(values: Record<string, unknown>, below = "") {
  const entries = Object.entries(values).map(([key, value]) => [
    `S__DB__${below}${key}`,
    String(value),
  ]);
  return envLayer("S", Object.fromEntries(entries) as Record<string, string>);
}

/** `count` numbers and as many texts that look like numbers, in turns. */
function mixed(count: number): Record<string, string | number> {
  return Object.fromEntries(
    Array.from({ length: count * 2 }, (_, at) => [`k${at}`, at % 2 ? at : `${at}`]),
  );
}

function shapeFor<T>(values: Record<string, unknown>, text: T, number: T): Record<string, T> {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, typeof value === "string" ? text : number]),
  );
}

/** For each library, a union whose second branch fits `values`, which reports only at the parent. */
const UNIONS: [
  string,
  (values: Record<string, unknown>, other?: Record<string, unknown>) => StandardSchema,
][] = [
  [
    "zod",
    (values, other = {}) =>
      z.union(
        [{ ...other, path: "" }, values].map((one) =>
          z.object(shapeFor<z.ZodType>(one, z.string(), z.number())),
        ),
      ),
  ],
  [
    "zod 3",
    (values, other = {}) => {
      const branch = (one: Record<string, unknown>) =>
        z3.object(shapeFor<z3.ZodTypeAny>(one, z3.string(), z3.number()));
      return z3.union([branch({ ...other, path: "" }), branch(values)]);
    },
  ],
  [
    "valibot",
    (values, other = {}) =>
      v.union(
        [{ ...other, path: "" }, values].map((one) =>
          v.object(shapeFor<v.GenericSchema>(one, v.string(), v.number())),
        ),
      ),
  ],
  [
    "arktype",
    (values, other = {}) =>
      type
        .raw(shapeFor({ ...other, path: "" }, "string", "number"))
        .or(type.raw(shapeFor(values, "string", "number"))),
  ],
];

describe.each(UNIONS)("under a union from %s", (_, unionFor) => {
  test("the port becomes a number and the password stays text", async () => {
    const values = { port: 8080, password: "1234" };
    expect((await optionsFrom(unionFor(values), variables(values)))._unsafeUnwrap()).toEqual(
      values,
    );
  });

  test("so do twenty of each", async () => {
    const values = mixed(20);
    expect((await optionsFrom(unionFor(values), variables(values)))._unsafeUnwrap()).toEqual(
      values,
    );
  });

  test("another branch may want each the other way", async () => {
    const values = mixed(10);
    const other = shapeFor<unknown>(values, 0, "");
    expect((await optionsFrom(unionFor(values, other), variables(values)))._unsafeUnwrap()).toEqual(
      values,
    );
  });

  test("the variable that is wrong either way is named", async () => {
    const config = variables({ port: "x", password: "1234" });
    const result = await optionsFrom(unionFor({ port: 1, password: "" }), config);
    expect(formatError(errorOf(result))).toMatch(/union refuses S__DB__port\./);
  });

  test("in each item of a list", async () => {
    const item = unionFor({ port: 1, password: "" });
    const config = [
      { db: { l: [{}, {}] } },
      variables({ "0__port": 1, "0__password": 2, "1__port": 3, "1__password": 4 }, "L__"),
    ];
    const options = await optionsFrom(ANYTHING, config, ({ options }) =>
      collect({ l: collect((options as { l: unknown[] }).l.map((one) => validate(item, one))) }),
    );
    expect(options._unsafeUnwrap()).toEqual({
      l: [
        { port: 1, password: "2" },
        { port: 3, password: "4" },
      ],
    });
  });

  test("in an entry of a registry that prepare asks, in a few runs", async () => {
    const values = mixed(10);
    const transports = defineRegistry("transports");
    transports.register("smtp", { options: unionFor(values), create: () => 0 });
    const prepare = vi.fn(({ options }: { options: unknown }) =>
      collect({ via: transports.checkConfig((options as { via: unknown }).via) }),
    );
    const options = await optionsFrom(
      ANYTHING,
      variables({ type: "smtp", ...values }, "VIA__"),
      prepare,
    );
    expect(options._unsafeUnwrap()).toEqual({ via: { type: "smtp", ...values } });
    expect(prepare.mock.calls.length).toBeLessThanOrEqual(22);
  });
});

test("text that a branch accepts stays text, though another asked for JSON", async () => {
  const either = z.union([z.string(), z.number()]);
  const schema = z.union([
    z.object({ pin: z.number(), path: z.string() }),
    z.object({ pin: either, port: z.number() }),
  ]);
  expect((await optionsFrom(schema, variables({ pin: 1, port: 2 })))._unsafeUnwrap()).toEqual({
    pin: "1",
    port: 2,
  });
});

test("arktype's choice of a branch by a value's type is seen through, in prepare too", async () => {
  const schema = type({ port: "string", path: "string" }).or({
    port: "number",
    ms: "number",
    pin: "string",
  });
  const values = { port: 1, ms: 2, pin: "3" };
  expect((await optionsFrom(schema, variables(values)))._unsafeUnwrap()).toEqual(values);
  const nested = await optionsFrom(ANYTHING, variables(values), ({ options }) =>
    validate(schema, options),
  );
  expect(nested._unsafeUnwrap()).toEqual(values);
});

test("a tag that is a number uncovers the rest", async () => {
  const schema = z.discriminatedUnion("v", [
    z.object({ v: z.literal(1), id: z.string() }),
    z.object({ v: z.literal(2), id: z.number() }),
  ]);
  expect((await optionsFrom(schema, variables({ v: 2, id: 7 })))._unsafeUnwrap()).toEqual({
    v: 2,
    id: 7,
  });
});

test.each([
  ["any mix of eight", mixed(4)],
  ["one text among thirty numbers", { ...shapeFor(mixed(15), 1, 2), k7: "1234" }],
  ["one number among thirty texts", { ...shapeFor(mixed(15), "1", "2"), k7: 8080 }],
])("a schema that does not say what it refuses gets %s", async (_, values) => {
  const schema = opaque((value) => isDeepStrictEqual(value, values));
  expect((await optionsFrom(schema, variables(values)))._unsafeUnwrap()).toEqual(values);
});

test("a search that cannot succeed ends, and says what to do", async () => {
  const accepts = vi.fn(() => false);
  const { errors } = errorOf(await optionsFrom(opaque(accepts), variables(mixed(20))));
  expect(errors).toMatchObject([{ message: "No", help: expect.stringContaining("one variable") }]);
  expect(accepts.mock.calls.length).toBeLessThan(400);
});

test("JSON merges with the layers on both sides of it", async () => {
  const schema = z.object({ tls: z.record(z.string(), z.number()), l: z.array(z.number()) });
  const first = [{ db: { tls: { a: 1 } } }, variables({ tls: '{"b_b":2}', l: "[1,2]" })];
  expect((await optionsFrom(schema, first))._unsafeUnwrap()).toEqual({
    tls: { a: 1, b_b: 2 },
    l: [1, 2],
  });
  const second = [...first, { db: { tls: { c: 3 } } }, variables({ l__1: 5, tls__BB: 4 })];
  expect((await optionsFrom(schema, second))._unsafeUnwrap()).toEqual({
    tls: { a: 1, b_b: 4, c: 3 },
    l: [1, 5],
  });
});

test("a variable that a later layer overrides is not blamed", async () => {
  const config = [variables({ port: 1 }), namedLayer("flags", { db: { port: "x" } })];
  expect(linesOf(await optionsFrom(z.object({ port: z.number() }), config))).toEqual([
    "db.port [flags] Invalid input: expected number, received string",
  ]);
});

describe("when no reading passes", () => {
  const port = z.number("not a number").max(9, "too big");
  const pin = z.string("not text").min(8, "too short");
  const list = z.array(port, "not a list");

  test.each<[z.ZodType, string, string]>([
    [port, "ten", "db.x [S__DB__X] not a number"],
    [port, "10", "db.x [S__DB__X] As text: not a number; as JSON: too big"],
    [port, "true", "db.x [S__DB__X] not a number (as text and as JSON)"],
    [pin, "1234", "db.x [S__DB__X] As text: too short; as JSON: not text"],
    [list, "[1,10]", "db.x[1] [S__DB__X] too big (with S__DB__X as JSON; as text: not a list)"],
    [z.number("no"), "9007199254740993", "db.x [S__DB__X] no (as a number it would lose digits)"],
    [list, "[1,]", "db.x [S__DB__X] not a list (it is not valid JSON either)"],
  ])("case %#: one failure tells of each", async (x, text, line) => {
    expect(linesOf(await optionsFrom(z.object({ x }), variables({ X: text })))).toEqual([line]);
  });

  test.each([
    [{ port: 10, pin: 12345678 }, "db.port [S__DB__port] As text: Invalid input; as JSON: too big"],
    [{ port: 1, pin: 1234 }, "db.pin [S__DB__pin] As text: too short; as JSON: Invalid input"],
  ])("under a union, only the wrong one of %j is blamed", async (values, line) => {
    const schema = z.union([z.object({ port, pin }), z.object({ path: z.string() })]);
    expect(linesOf(await optionsFrom(schema, variables(values)))).toEqual([line]);
  });

  test("a rule about the whole object is not put down to a variable's type", async () => {
    const schema = z.object({ port, pin }).refine(() => false, "never");
    expect(linesOf(await optionsFrom(schema, variables({ port: 1, pin: 12345678 })))).toEqual([
      "db never",
    ]);
  });

  test("prepare is heard on both, though it does not say which variable it means", async () => {
    const result = await optionsFrom(ANYTHING, variables({ port: 10 }), ({ options }) => {
      const isNumber = typeof (options as { port: unknown }).port === "number";
      return err(new ValidationError({ message: isNumber ? "too big" : "not a number" }));
    });
    expect(linesOf(result)).toEqual([
      "db [S__DB__port] not a number (with S__DB__port as text; as JSON: too big)",
    ]);
  });

  test("one that the schema wants as text keeps no other from prepare", async () => {
    const schema = z.object({ file: z.string("not text"), size: z.unknown() });
    const result = await optionsFrom(schema, variables({ file: 404, size: 1 }), ({ options }) =>
      collect({
        file: err(new ValidationError({ message: "no such file" })),
        size: typeof (options as { size: unknown }).size === "number" ? ok() : err("no"),
      }),
    );
    expect(linesOf(result)).toEqual([
      "db.file [S__DB__file] As text: no such file; as JSON: not text",
    ]);
  });

  test.each(['{"pin":"hunter2","port":"x"}', '{"pin":"hunter2",}'])(
    "%s does not show because it was tried as text",
    async (text) => {
      const quoting = z.object(
        { port },
        { error: ({ input }) => `got ${JSON.stringify(input).slice(0, 25)}` },
      );
      for (const schema of [
        z.object({ x: quoting }),
        v.object({ x: v.object({ port: v.number() }) }),
      ]) {
        const [line] = linesOf(await optionsFrom(schema, variables({ X: text })));
        expect(line).toMatch(/(got|received) …/);
        expect(line).not.toContain("hunter2");
      }
    },
  );

  test("a second failure says which reading it is about", async () => {
    const schema = z.object({ type: z.string("not text") });
    const result = await optionsFrom(schema, variables({ type: 8 }), ({ options }) =>
      defineRegistry("codes").checkConfig(options),
    );
    expect(linesOf(result)).toEqual([
      'db.type [S__DB__type] "8" is not registered in "codes"',
      "db.type [S__DB__type] As JSON: not text",
    ]);
  });

  test("a misspelt key is not taken for a value", async () => {
    const [line] = linesOf(await optionsFrom(v.strictObject({}), variables({ prot: 1 })));
    expect(line).toContain('received "prot"');
  });

  test("the schema's issue stays on a failure that tells both", async () => {
    const { errors } = errorOf(await optionsFrom(z.object({ port }), variables({ port: 10 })));
    expect(errors).toMatchObject([{ issue: { code: "too_big", maximum: 9 } }]);
  });

  test.each<[StandardSchema, string]>([
    [v.object({ x: v.object({ pin: v.number() }) }), '{"pin":"hunter2"}'],
    [v.object({ x: v.array(v.string()) }), "[4711]"],
    [v.object({ x: v.pipe(v.string(), v.toLowerCase(), v.email()) }), '"HUNTER2"'],
    [type({ x: { pin: "'a' | 'b'" } }), '{"pin":"hunter2"}'],
    [type({ x: { pin: type("string.email").and("string > 20") } }), '{"pin":"hunter2"}'],
    [type({ x: "'a' | 'b'" }), String.raw`"hunter2\"\n"`],
  ])("case %#: a message of ours holds no value that the schema quoted", async (schema, text) => {
    const config = [{ db: { pin: "hunter2" } }, variables({ X: text })];
    const ours = linesOf(await optionsFrom(schema, config)).filter((line) => /JSON/.test(line));
    expect(ours.join()).not.toMatch(/hunter2|4711/i);
    expect(ours).toHaveLength(1);
  });

  test("a password does not show because it was tried as a number", async () => {
    const schema = v.object({ pin: v.pipe(v.string(), v.minLength(8)), port: v.number() });
    const result = await optionsFrom(schema, variables({ pin: 4711, port: 1 }));
    expect(sourcesOf(result)).toEqual(["db.pin [S__DB__pin]"]);
    expect(formatError(errorOf(result))).toMatch(/as JSON: .* received …/);
    expect(JSON.stringify(errorOf(result))).not.toContain("4711");
  });
});

test("one dry run reports a type, a variable and a nested spec, each with its source", async () => {
  const providers = defineRegistry("providers");
  const smtp = z.strictObject({ port: z.number().max(65_535), password: z.string() });
  providers.register("smtp", { options: smtp, create: () => 0 });
  const records = z.record(z.string(), z.unknown());
  const schema = z.object({ providers: records, routes: records });
  const each = (specs: object, check: (spec: unknown) => ReturnType<typeof validate>) =>
    collect(Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, check(spec)])));
  const file = namedLayer("shop.yaml", {
    db: {
      providers: { "a-1": { type: "smtp" }, b: { type: "smtp" }, c: { type: "smpt" } },
      routes: { email: { use: 1 } },
    },
  });
  const env = variables(
    { A_1__PORT: 25, A_1__PASSWORD: 1234, B__PORT: "x", B__PASSWORD: 1 },
    "PROVIDERS__",
  );
  const result = await optionsFrom(schema, [file, env], (context) => {
    const options = context.options as z.infer<typeof schema>;
    return collect({
      providers: each(options.providers, (spec) => providers.checkConfig(spec) as never),
      routes: each(options.routes, (spec) => validate(z.object({ use: z.string() }), spec)),
    });
  });
  expect(sourcesOf(result)).toEqual([
    "db.providers.b.port [S__DB__PROVIDERS__B__PORT]",
    "db.providers.c.type [shop.yaml]",
    "db.routes.email.use [shop.yaml]",
  ]);
});
