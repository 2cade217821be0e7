import { type } from "arktype";
import * as v from "valibot";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import * as z3 from "zod/v3";
import { ANYTHING, linesOf, optionsFrom, sourcesOf } from "../../../test/config.js";
import { defineHost } from "../../host/define-host.js";
import { pluginRef } from "../../host/defining/plugin-ref.js";
import { standIn } from "../../host/defining/stand-in.js";
import { envLayer, type Env } from "./env-layer.js";

const over = (db: unknown, env: Env) => optionsFrom(ANYTHING, [{ db }, envLayer("S", env)]);

test.each<[string, unknown, Env, unknown]>([
  [
    "a part is camelCased",
    {},
    { S__DB__POOL_SIZE: "x", "S__db__max-age": "y", S__DB__minIdle: "z" },
    { poolSize: "x", maxAge: "y", minIdle: "z" },
  ],
  [
    "a part matches an earlier key",
    { "Pool-size": { a_b: 1 } },
    { S__DB__POOLSIZE__AB: "x" },
    { "Pool-size": { a_b: "x" } },
  ],
  [
    "an exact spelling picks one of two keys",
    { a_b: 1, aB: 2 },
    { S__DB__aB: "x" },
    { a_b: 1, aB: "x" },
  ],
  [
    "digits index a list",
    { l: [{ a_b: 1, c: 2 }, 3] },
    { S__DB__L__0__AB: "x" },
    { l: [{ a_b: "x", c: 2 }, 3] },
  ],
  [
    "digits add to a list's end",
    { l: [1] },
    { S__DB__L__2: "y", S__DB__L__1: "x" },
    { l: [1, "x", "y"] },
  ],
  ["digits are a key without a list", {}, { S__DB__CODES__404: "x" }, { codes: { 404: "x" } }],
  [
    "an empty variable is unset",
    { a: 1 },
    { S__DB__A: "", S__DB__B: undefined, S__NOPE: "" },
    { a: 1 },
  ],
  [
    "other variables are left alone",
    {},
    { S_PORT: "tcp://", S_DB__A: "x", SS__DB__A: "x", S: "x" },
    {},
  ],
  [
    "inherited names are only keys",
    {},
    { S__DB__CONSTRUCTOR__PROTOTYPE__X: "x" },
    { constructor: { prototype: { x: "x" } } },
  ],
])("%s", async (_, earlier, env, options) => {
  expect((await over(earlier, env))._unsafeUnwrap()).toEqual(options);
});

test.each<[unknown, Env, string]>([
  [
    {},
    { S__DB__POOL_SIZE: "1", S__DB__poolSize: "1" },
    "db.poolSize S__DB__POOL_SIZE and S__DB__poolSize set the same key",
  ],
  [
    { l: [1] },
    { S__DB__L__0: "1", S__DB__L__00: "2" },
    "db.l[0] S__DB__L__0 and S__DB__L__00 set the same key",
  ],
  [{}, { S__DB: "true", S__db: "false" }, "db S__DB and S__db set the same key"],
  [
    {},
    { S__DB__URL: "x", S__DB__URL__HOST: "y" },
    "db.url S__DB__URL sets the whole of what S__DB__URL__HOST sets a part of",
  ],
  [
    {},
    { S__DB: '{"a":1}', S__DB__B: "y" },
    "db S__DB sets the whole of what S__DB__B sets a part of",
  ],
  [
    { l: [1] },
    { S__DB__L__99999999999: "x" },
    "db.l [S__DB__L__99999999999] S__DB__L__99999999999 leaves a gap in a list, whose next index is 1",
  ],
  [
    { l: [1] },
    { S__DB__L__FIRST: "x" },
    "db.l [S__DB__L__FIRST] S__DB__L__FIRST reaches into a list",
  ],
  [{ a_b: 1, aB: 2 }, { S__DB__AB: "x" }, 'db [S__DB__AB] S__DB__AB could mean "aB" or "a_b"'],
  [{}, { S__DB____A: "x" }, "db [S__DB____A] S__DB____A has an empty part"],
  [{}, { S__: "x" }, "[S__] S__ has an empty part"],
  [{}, { S__DB: "False" }, "db [S__DB] S__DB must be exactly true or false"],
  [false, { S__DB: "1" }, "db [S__DB] S__DB must be exactly true or false"],
  [{}, { S__DB__A: 4711 as never }, "db [S__DB__A] S__DB__A must be text, got a number"],
  [{}, { S__DV__A: "x" }, 'dv [S__DV__A] "dv" is not registered in "shop"'],
])("over %j, %j is one mistake in either order", async (earlier, env, start) => {
  const lines = linesOf(await over(earlier, env));
  expect(lines.map((line) => line.slice(0, start.length))).toEqual([start]);
  expect(linesOf(await over(earlier, Object.fromEntries(Object.entries(env).reverse())))).toEqual(
    lines,
  );
});

test("a collision is not reported again by the schema, and hides nothing else", async () => {
  const schema = z.object({ url: z.string(), port: z.number() });
  const env = { S__DB__URL: "x", S__DB__URL__HOST: "y", S__DB__PORT: "z" };
  expect(sourcesOf(await optionsFrom(schema, envLayer("S", env)))).toEqual([
    "db.url",
    "db.port [S__DB__PORT]",
  ]);
});

const tree = z.object({
  leaf_name: z.string().optional(),
  get sub_tree() {
    return tree.optional();
  },
});

test.each([
  [
    "zod",
    z.object({
      since: z.date().optional(),
      by_name: z.record(z.string(), z.union([z.null(), tree])),
    }),
  ],
  [
    "arktype",
    type({
      "since?": "Date",
      by_name: { "[string]": type({ sub_tree: { leaf_name: "string" } }).or("null") },
    }),
  ],
  [
    "valibot",
    v.object({
      by_name: v.record(
        v.string(),
        v.union([
          v.null(),
          v.object({
            sub_tree: v.optional(v.pipe(v.object({ leaf_name: v.string() }), v.readonly())),
          }),
        ]),
      ),
    }),
  ],
])("a part matches a key in a schema from %s", async (_, schema) => {
  const env = { S__DB__BY_NAME__MY_OAK__SUB_TREE__LEAF_NAME: "x" };
  expect((await optionsFrom(schema, envLayer("S", env)))._unsafeUnwrap()).toEqual({
    by_name: { myOak: { sub_tree: { leaf_name: "x" } } },
  });
});

test("the schema's spelling wins over one that it would drop", async () => {
  const config = [{ db: { poolsize: 1 } }, envLayer("S", { S__DB__POOL_SIZE: "2" })];
  const options = await optionsFrom(z.object({ poolSize: z.number().default(5) }), config);
  expect(options._unsafeUnwrap()).toEqual({ poolSize: 2 });
});

test.each<[unknown, Env, string[]]>([
  [undefined, { S__SEND_MAIL: "false", S__SEND_MAIL__HOST: "x" }, []],
  [false, { S__SEND_MAIL__HOST: "x" }, []],
  [false, { S__SEND_MAIL: '{"host":"x"}' }, []],
  [false, { S__SENDMAIL: "true", S__SEND_MAIL__HOST: "x" }, ["send-mail"]],
  [undefined, { S__SEND_MAIL__HOST: "x" }, ["send-mail"]],
])("after %j, %j starts %j, though a module registers it", async (earlier, env, names) => {
  const host = defineHost("shop");
  const options = z.object({ host: z.string() });
  const modules = {
    mail: () => Promise.resolve().then(() => host.register("send-mail", { options, start() {} })),
  };
  const config = [{ "send-mail": earlier }, envLayer("S", env)];
  expect((await host.check({ modules, config }))._unsafeUnwrap()).toEqual(names);
});

test("the variables for a stand-in are ignored, mistakes and all", async () => {
  const config = envLayer("S", { S__MY_DB__A: "1", S__MY_DB__a: "2" });
  const replace = [standIn(pluginRef<number>("my-db"), 1)];
  expect((await defineHost("shop").check({ config, replace }))._unsafeUnwrap()).toEqual(["my-db"]);
});

test("no object of the user's and no prototype is changed", async () => {
  const earlier = Object.freeze({
    l: Object.freeze([Object.freeze({ a: 1 })]),
    ["__proto__"]: Object.freeze({}),
  });
  const env = Object.freeze({
    S__DB__L__0__A: "x",
    S__DB__PROTO__POLLUTED: "x",
    S__DB__J: '{"__proto__":{"polluted":1}}',
  });
  const schema = z.custom<{ j: unknown }>().refine(({ j }) => typeof j === "object");
  const options = (
    await optionsFrom(schema, [{ db: earlier }, envLayer("S", env)])
  )._unsafeUnwrap();
  expect(JSON.stringify(options)).toBe(
    '{"l":[{"a":"x"}],"__proto__":{"polluted":"x"},"j":{"__proto__":{"polluted":1}}}',
  );
  expect("polluted" in {}).toBe(false);
});

test("the help names an empty variable whose key is missing, and digits that found no list", async () => {
  const schema = z.object({ password: z.string(), hosts: z.array(z.string()), user: z.string() });
  const refused = await optionsFrom(
    schema,
    envLayer("S", { S__DB__PASSWORD: "", S__DB__HOSTS__0: "a" }),
  );
  expect(sourcesOf(refused)).toEqual(["db.password", "db.hosts [S__DB__HOSTS__0]", "db.user"]);
  expect(
    refused._unsafeUnwrapErr().errors.map(({ help }: { help?: string } & Error) => help),
  ).toEqual([
    "An empty variable counts as unset: S__DB__PASSWORD.",
    expect.stringContaining("Give a new list in one variable"),
    "You can set it with S__DB__USER.",
  ]);
});

test("an empty variable collides with nothing, and does not make another JSON", async () => {
  const config = [
    envLayer("S", { S__DB__A: "{}", S__DB__a: "" }),
    envLayer("S", { S__DB__A__B: "", S__DB____: "", S__DB: "" }),
  ];
  expect((await optionsFrom(ANYTHING, config))._unsafeUnwrap()).toEqual({ a: "{}" });
});

test("each check reads the variables anew", async () => {
  const env: Record<string, string> = {};
  const layer = envLayer("S", env);
  env.S__DB__A = "x";
  expect((await optionsFrom(ANYTHING, layer))._unsafeUnwrap()).toEqual({ a: "x" });
});

test("a prefix that would match nothing, or no env, is refused", () => {
  expect(() => envLayer("SHOP_", {})).toThrow('not to end in "_"');
  expect(() => envLayer("", {})).toThrow(TypeError);
  expect(() => envLayer("SHOP", undefined as never)).toThrow("env to be an object");
});

test.each([
  [
    "zod 3",
    z3.object({
      api: z3.preprocess(
        (one) => one,
        z3.lazy(() => z3.object({ baseURL: z3.string() })).or(z3.null()),
      ),
    }),
  ],
  [
    "zod/mini",
    mini.object({
      api: mini.pipe(
        mini.transform((one) => one),
        mini.optional(mini.object({ baseURL: mini.string() })),
      ),
    }),
  ],
])("%s has no JSON Schema, and its keys are matched all the same", async (_, schema) => {
  const options = await optionsFrom(schema, envLayer("S", { S__DB__API__BASE_URL: "a" }));
  expect(options._unsafeUnwrap()).toEqual({ api: { baseURL: "a" } });
});

test("the help for a missing key names a variable that sets it", async () => {
  const text = z.string();
  const nested = z.unknown().pipe(z.object({ poolSize: text, baseURL: text, "x-key": text }));
  const schema = z.object({
    baseURL: text,
    "x-key": text,
    "a.b": text,
    hosts: z.array(z.object({ port: text })),
    nested,
  });
  const earlier = { db: { hosts: [{}], nested: {} } };
  const { errors } = (await optionsFrom(schema, [earlier, envLayer("S", {})]))._unsafeUnwrapErr();
  const names = errors.map(({ help }: Error & { help?: string }) => help?.match(/S__\w+/)?.[0]);
  expect(names).toEqual([
    "S__DB__BASE_URL",
    "S__DB__X_KEY",
    undefined,
    "S__DB__HOSTS__0__PORT",
    "S__DB__NESTED__POOL_SIZE",
    "S__DB__NESTED__baseURL",
    undefined,
  ]);
});

test("prepare runs once for checked options that are equal", async () => {
  const keys = ["a", "b", "c", "d", "e", "f"];
  const schema = z.object(Object.fromEntries(keys.map((key) => [key, z.coerce.number()])));
  const config = envLayer("S", Object.fromEntries(keys.map((key) => [`S__DB__${key}`, "1"])));
  const prepare = vi.fn(() => Promise.reject(new Error("No rules file")));
  expect(linesOf(await optionsFrom(schema, config, prepare))).toHaveLength(1);
  expect(prepare).toHaveBeenCalledOnce();
});

test("a plugin that is only installed takes no variable from one that is in use", async () => {
  const plugin = { options: z.object({ depth: z.number() }), start() {} };
  const host = defineHost("docs");
  host.register("myToc", plugin);
  const unused = vi.fn();
  const plugins = { "my-toc": unused, "acme-epub": unused, "@acme/epub": async () => plugin };
  const variables = envLayer("S", { S__MY_TOC__DEPTH: "1", S__ACME_EPUB__DEPTH: "2" });
  const config = [{ "@acme/epub": true }, variables];
  const checked = await host.check({ plugins, config, strict: true });
  expect(checked._unsafeUnwrap()).toEqual(["@acme/epub", "myToc"]);
});
