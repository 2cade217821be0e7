import type { StandardSchema } from "@muster/result";
import { type } from "arktype";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import * as z3 from "zod/v3";
import { positionsOf, saveFile, warningsFrom } from "../../test/config.js";
import { envLayer } from "./variables/env-layer.js";
import { yamlLayer } from "./yaml/yaml-layer.js";

const [Z, Z3, V] = [
  z.object({ a: z.number() }),
  z3.object({ a: z3.number() }),
  v.object({ a: v.number() }),
];
const given = { a: 1, b: 2 };

test.each<[string, StandardSchema, unknown, string]>([
  ["zod", Z, given, "db.b"],
  ["zod/mini", mini.optional(mini.object({ a: mini.number() })), given, "db.b"],
  ["zod, wrapped", Z.refine(Boolean).readonly().nullable().default({ a: 1 }), given, "db.b"],
  ["zod, before a transform", Z.transform(({ a }) => a), given, "db.b"],
  ["zod, in a list", z.strictObject({ x: z.array(Z) }), { x: [given] }, "db.x[0].b"],
  ["zod, in a tuple", z.tuple([z.any(), Z]), [given, given], "db[1].b"],
  ["zod, in a record", z.record(z.string(), Z), { x: given }, "db.x.b"],
  ["zod, in a catchall", z.object({}).catchall(Z), { x: given }, "db.x.b"],
  ["zod 3", Z3.refine(Boolean).brand("a").optional(), given, "db.b"],
  ["zod 3, nested", z3.record(z3.array(Z3.transform(String))), { x: [given] }, "db.x[0].b"],
  ["valibot", v.optional(v.pipe(V, v.transform(String))), given, "db.b"],
  ["valibot, nested", v.record(v.string(), v.array(V)), { x: [given] }, "db.x[0].b"],
])("%s: a dropped key is warned of", async (_, schema, db, path) => {
  expect(positionsOf(await warningsFrom(schema, { db }))).toEqual([path]);
});

test.each<[string, StandardSchema]>([
  ["a strict object", Z.strict()],
  ["a loose object", Z.loose()],
  ["a preprocess", z.preprocess((value) => value, Z)],
  ["a pipe from unknown", z.unknown().pipe(Z)],
  ["a union", z.union([Z, z.string()])],
  ["an intersection", Z.and(z.object({ b: z.number() }))],
  ["a lazy schema", z.lazy(() => Z)],
  ["a custom schema", z.custom()],
  [
    "a transform that renames",
    z.object({ a: z.number(), b: z.number() }).transform(({ b }) => ({ c: b })),
  ],
  ["zod 3's passthrough", Z3.passthrough()],
  ["zod 3's catchall", Z3.catchall(z3.number())],
  ["zod 3's preprocess", z3.preprocess((value) => value, Z3)],
  ["valibot's loose object", v.looseObject(V.entries)],
  ["valibot's object with a rest", v.objectWithRest(V.entries, v.number())],
  ["valibot's intersection", v.intersect([V, v.object({ b: v.number() })])],
  ["valibot's pipe from unknown", v.pipe(v.unknown(), V)],
  ["arktype", type({ a: "number" })],
])("nothing is said of %s", async (_, schema) => {
  expect(await warningsFrom(schema, { db: given })).toEqual([]);
});

test("a warning has a suggestion, a source and the key's position", async () => {
  const file = saveFile("db:\n  poolsize: 1\n  constructor: 1");
  const config = [
    yamlLayer(file),
    envLayer("S", { S__DB__TLS: '{"ca":1}' }),
    { db: { unset: undefined } },
  ];
  const schema = z.object({ poolSize: z.number().optional(), tls: z.object({}) });
  const message = '"poolsize" is not in the schema, and is ignored. Did you mean "poolSize"?';
  expect(await warningsFrom(schema, config)).toMatchObject([
    { path: ["db", "poolsize"], source: file, at: { line: 2, column: 3 }, error: { message } },
    { path: ["db", "constructor"] },
    { path: ["db", "tls", "ca"], source: "S__DB__TLS" },
  ]);
});

test("a key without a value has a position and no name, since it may be a password", async () => {
  const warnings = await warningsFrom(Z, yamlLayer(saveFile("db: { a: 1, password:hunter2 }")));
  expect(positionsOf(warnings)).toEqual(["db 1:13"]);
  expect(JSON.stringify(warnings)).not.toContain("hunter2");
});
