import { inspect } from "node:util";
import { err } from "neverthrow";
import { MultiError, ValidationError } from "@muster/result";
import { expect, test } from "vitest";
import { z } from "zod";
import { ANYTHING, linesOf, optionsFrom, sourcesOf } from "../../../test/config.js";
import { defineHost } from "../../host/define-host.js";
import { pluginRef } from "../../host/defining/plugin-ref.js";
import { envLayer } from "../variables/env-layer.js";
import { namedLayer } from "./named-layer.js";

const a = (db: unknown) => namedLayer("a", { db });
const b = (db: unknown) => namedLayer("b", { db });

test.each<[string, object[], (string | number)[], string | undefined]>([
  ["the last to set it", [a({ x: 1 }), b({ x: 2 })], ["x"], "b"],
  ["not a later one that set something else", [a({ x: 1 }), b({ y: 2 })], ["x"], "a"],
  ["not one that gave undefined", [a({ x: 1 }), b({ x: undefined })], ["x"], "a"],
  ["not one that only turned it on", [a({ x: 1 }), b(true)], [], "a"],
  ["none if nobody set it", [a({ x: 1 })], ["y"], undefined],
  ["none for an inherited name", [a({ x: 1 })], ["constructor"], undefined],
  ["none if several did", [a({ x: { p: 1 } }), b({ x: { q: 1 } })], ["x"], undefined],
  ["none if one of several has no name", [{ db: { x: 1 } }, b({ y: 1 })], [], undefined],
  ["none if a layer without a name won", [a({ x: 1 }), { db: { x: 2 } }], ["x"], undefined],
  ["one that overrode all the rest", [a({ x: { p: 1 } }), b({ x: { p: 2, q: 1 } })], ["x"], "b"],
  ["the one that gave the list", [a({ x: [1, 2] }), b({ x: [{ y: 1 }] })], ["x", 0, "y"], "b"],
  ["none in a list that was replaced", [a({ x: [1, 2] }), b({ x: [3] })], ["x", 1], undefined],
  ["the outer of two names", [namedLayer("outer", a({ x: 1 }))], ["x"], "outer"],
  [
    "a name given to variables",
    [namedLayer("k8s", envLayer("S", { S__DB__X: "x" }))],
    ["x"],
    "k8s",
  ],
  [
    "none if several variables did",
    [envLayer("S", { S__DB__Y: "y", S__DB__X: "x" })],
    [],
    undefined,
  ],
])("the source is %s", async (_, config, path, source) => {
  const error = new ValidationError({ message: "No" });
  const result = await optionsFrom(ANYTHING, config, () => err(new MultiError([{ path, error }])));
  expect(result._unsafeUnwrapErr().failures.map((failure) => failure.source)).toEqual([source]);
});

test("an unknown name has a source, and a mistake in the code has none", async () => {
  const host = defineHost("shop");
  host.register("mail", { options: ANYTHING, needs: { queue: pluginRef("queue") }, start() {} });
  const config = [
    namedLayer("a", { mial: false, mail: { x: 1 }, both: {} }),
    namedLayer("b", { both: {} }),
  ];
  expect(sourcesOf(await host.check({ config }))).toEqual(["both", "mail", "mial [a]"]);
});

test("where several set a value or a name, the help lists them", async () => {
  const env = { S__DB__Y: "y", S__DB__X: "x", S__MIAL__X: "x", S__MIAL__Y: "y" };
  const schema = z.custom(() => false);
  const refused = await optionsFrom(schema, [a({ z: 1 }), envLayer("S", env)]);
  expect(sourcesOf(refused)).toEqual(["db", "mial"]);
  expect(refused._unsafeUnwrapErr().errors).toMatchObject([
    { help: "Look at S__DB__X, S__DB__Y, a.", issue: { code: "custom" } },
    { help: 'Look at S__MIAL__X, S__MIAL__Y. Registered: "db".' },
  ]);
});

test("a misspelt key in an object from several layers is traced in the help", async () => {
  const config = [a({ pool: 1, uri: "x" }), envLayer("S", { S__DB__POOOL: "2" })];
  const refused = await optionsFrom(z.strictObject({ pool: z.number() }), config);
  expect(sourcesOf(refused)).toEqual(["db"]);
  expect(refused._unsafeUnwrapErr().errors).toMatchObject([
    { help: '"uri" comes from a. "poool" comes from S__DB__POOOL.' },
  ]);
});

test("values that are no layer are reported under the name, and undefined is an empty one", async () => {
  const config = [namedLayer("flags", [1]), namedLayer("unset", undefined)];
  expect(linesOf(await optionsFrom(ANYTHING, config))).toEqual([
    '[flags] Expected the layer "flags" to be a plain object of options by plugin name, got an array',
  ]);
});

test("a live object with a cycle is handed through, and traced", async () => {
  const server: Record<string, unknown> = {};
  server.self = server;
  const passed = await optionsFrom(ANYTHING, [a({ server }), envLayer("S", { S__DB__PORT: "1" })]);
  expect((passed._unsafeUnwrap() as { server: unknown }).server).toBe(server);
  const refused = await optionsFrom(z.object({ server: z.string() }), a({ server }));
  expect(sourcesOf(refused)).toEqual(["db.server [a]"]);
});

test("a layer that is taken for plain data fails, and shows no value to a log", async () => {
  const layer = namedLayer("secrets", { db: { password: "hunter2" } });
  expect(() => ({ ...layer })).toThrow('"secrets" was read as plain data');
  expect(linesOf(await optionsFrom(ANYTHING, { db: layer }))).toEqual([
    expect.stringContaining("Give it as an item of `config`"),
  ]);
  expect(inspect(layer, { showHidden: true, depth: null })).not.toContain("hunter2");
});

test("a name is required", () => {
  expect(() => namedLayer("", {})).toThrow(TypeError);
});
