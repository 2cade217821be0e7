import { expect, test } from "vitest";
import { z } from "zod";
import { optionsFrom, sourcesOf, warningsFrom } from "../../test/config.js";
import { defineHost } from "../host/define-host.js";
import { namedLayer } from "./named/named-layer.js";
import { envLayer } from "./variables/env-layer.js";

const schema = z.object({ tls: z.boolean().default(true), password: z.string().optional() });
const NULL = namedLayer("file", { db: null });

test("null counts as absent where the schema refuses it, and stays null where it does not", async () => {
  for (const config of [{ db: null }, [NULL, NULL, envLayer("S", {})]]) {
    expect((await optionsFrom(schema, config))._unsafeUnwrap()).toEqual({ tls: true });
    expect((await optionsFrom(schema.nullable(), config))._unsafeUnwrap()).toBeNull();
  }
});

test.each<[unknown[], string[]]>([
  [[null], ["db"]],
  [[false, null, null], []],
  [[false, null, true], ["db"]],
  [[false, true, null], ["db"]],
])("null that counts as absent turns nothing on: %j starts %j", async (values, names) => {
  const host = defineHost("shop");
  host.register("db", { start() {} });
  expect((await host.check({ config: values.map((db) => ({ db })) }))._unsafeUnwrap()).toEqual(
    names,
  );
});

test("null over earlier options is refused", async () => {
  expect(sourcesOf(await optionsFrom(schema, [{ db: { tls: false } }, NULL]))).toEqual([
    "db [file]",
  ]);
});

test("null that drops earlier options is warned of, and other null is not", async () => {
  const later = envLayer("S", { S__DB__PASSWORD: "a" });
  expect(await warningsFrom(schema, [{ db: { tls: false } }, NULL, later])).toMatchObject([
    { path: ["db"], source: "file", error: { message: expect.stringContaining("Null drops") } },
  ]);
  expect(await warningsFrom(schema, [{ db: {} }, NULL, later])).toEqual([]);
  expect(await warningsFrom(schema, [NULL, later])).toEqual([]);
});
