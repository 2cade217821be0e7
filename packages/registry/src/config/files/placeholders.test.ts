import { expect, test, vi } from "vitest";
import YAML from "yaml";
import { z } from "zod";
import {
  allTextOf,
  ANYTHING,
  optionsFrom,
  positionsOf,
  saveFile,
  warningsFrom,
} from "../../../test/config.js";
import { errorOf } from "../../../test/results.js";
import { defineHost } from "../../host/define-host.js";
import { envLayer, type Env } from "../variables/env-layer.js";
import { yamlLayer } from "../yaml/yaml-layer.js";
import { fileLayer } from "./file-layer.js";

const yaml = (text: string, env?: Env) => yamlLayer(saveFile(text), { env });
const json = (db: unknown, env?: Env) => fileLayer(saveFile(JSON.stringify({ db })), { env });

test.each([
  ["${A}", "a"],
  ["x${A}-${lower}", "xa-l"],
  ["${A:-d}", "a"],
  ["${UNSET:-d:-e} ${EMPTY:-d}", "d:-e d"],
  ["${UNSET:-}", ""],
  ["$${A} $${", "${A} ${"],
  ["$A $$ {A} $", "$A $$ {A} $"],
  ["${NESTED}", "${A} $& \n b: 1"],
])("%j expands to %j", async (given, expanded) => {
  const env = { A: "a", lower: "l", EMPTY: "", NESTED: "${A} $& \n b: 1" };
  const options = await optionsFrom(ANYTHING, json({ "${A}": [given] }, env));
  expect(options._unsafeUnwrap()).toEqual({ "${A}": [expanded] });
});

test("a value that is one placeholder is typed as a variable is", async () => {
  const schema = z.object({
    port: z.number(),
    password: z.string(),
    flags: z.array(z.boolean()),
    pool: z.object({ min: z.number(), max: z.number() }),
  });
  const text =
    'db:\n  port: ${PORT:-80}\n  password: ${PIN}\n  flags: [false, "${ON}"]\n  pool: ${POOL}';
  const config = [
    { db: { pool: { min: 1 } } },
    yaml(text, { PIN: "1234", ON: "true", POOL: '{"max":2}' }),
  ];
  expect((await optionsFrom(schema, config))._unsafeUnwrap()).toEqual({
    port: 80,
    password: "1234",
    flags: [false, true],
    pool: { min: 1, max: 2 },
  });
});

test("a key with a placeholder keeps its place among the others", async () => {
  const options = await optionsFrom(ANYTHING, json({ a: "${A}", b: 1, c: "/${A}" }, { A: "a" }));
  expect(Object.keys(options._unsafeUnwrap() as object)).toEqual(["a", "b", "c"]);
});

test("the help for an unset variable says to set it", async () => {
  const { errors } = errorOf(await optionsFrom(ANYTHING, json({ a: "${A}" }, {})));
  expect(errors).toMatchObject([{ help: expect.stringMatching(/^Set it, or give a default/) }]);
});

test("text around a placeholder keeps it text, and a refusal points at the line", async () => {
  const schema = z.object({ a: z.number(), b: z.object({ c: z.number() }) });
  const result = await optionsFrom(
    schema,
    yaml("db:\n  a: 1${A}\n  b: ${B}", { A: "1", B: '{"c":[]}' }),
  );
  expect(positionsOf(errorOf(result).failures)).toEqual(["db.a 2:6", "db.b.c 3:6"]);
});

test("a placeholder can be a plugin's switch, and one among its options turns it on", async () => {
  const host = defineHost("shop");
  for (const name of ["a", "b", "c", "d"])
    host.register(name, { options: z.object({}), start() {} });
  const file = yaml("a: ${ON}\nb: ${OFF:-false}\nc:\n  x: ${ON}\nd: ${UNSET}", { ON: "true" });
  const checked = await host.check({ config: [{ a: false, c: false }, file, { d: true }] });
  expect(checked._unsafeUnwrap()).toEqual(["a", "c", "d"]);
});

test("an unset or empty variable is one failure at its line, and prepare does not run", async () => {
  const prepare = vi.fn();
  const file = yaml("db:\n  a: ${A}\n  b: x${B}${constructor}", { B: "" });
  for (const schema of [
    ANYTHING,
    z.union([z.object({ a: z.url(), b: z.url() }), z.object({ c: z.url() })]),
  ]) {
    const { failures, errors } = errorOf(await optionsFrom(schema, file, prepare));
    expect(positionsOf(failures)).toEqual(["db.a 2:6", "db.b 3:6"]);
    expect(errors.map(({ message }) => message)).toEqual([
      "A is not set, or is empty",
      "B is not set, or is empty. A placeholder's variable is not set, or is empty",
    ]);
  }
  expect(prepare).not.toHaveBeenCalled();
});

test("an unset variable hides no other mistake", async () => {
  const schema = z.strictObject({ a: z.number(), b: z.number() });
  const result = await optionsFrom(schema, yaml("db:\n  a: ${A}\n  b: x\n  c: 1", {}));
  expect(positionsOf(errorOf(result).failures)).toEqual(["db.a 2:6", "db.b 3:6", "db 4:3"]);
});

test("it is no mistake if a later layer overrides it, or its plugin is off", async () => {
  const file = yaml("x-unused: ${\ndb:\n  a: ${A}\n  b:\n    - ${B}", {});
  const later = [{ db: { b: [] } }, envLayer("S", { S__DB__A: "a" })];
  expect((await optionsFrom(ANYTHING, [file, ...later]))._unsafeUnwrap()).toEqual({
    a: "a",
    b: [],
  });
  const host = defineHost("shop");
  host.register("db", { options: ANYTHING, start() {} });
  expect((await host.check({ config: [file, { db: false }] }))._unsafeUnwrap()).toEqual([]);
});

test.each([
  "a${hunter2",
  "${hunter2!}",
  "${}hunter2",
  "${A:?hunter2}",
  "${B:-${hunter2}}",
  "${hunter2}",
  "${Hunter2}",
])("%j is one failure that shows none of it", async (password) => {
  const result = await optionsFrom(z.object({ password: z.url() }), json({ password }, { A: "a" }));
  expect(positionsOf(errorOf(result).failures)).toEqual(["db.password 1:19"]);
  expect(allTextOf(result)).not.toMatch(/hunter2/i);
});

test("the values of the user's parser are expanded and not changed", async () => {
  const db: Record<string, unknown> = { a: "${A}" };
  db.self = db;
  const config = fileLayer(saveFile("a"), { parse: () => ({ db }), env: { A: "a" } });
  expect((await optionsFrom(ANYTHING, config))._unsafeUnwrap()).toMatchObject({ a: "a" });
  expect(db.a).toBe("${A}");
});

test("without env, a whole upper-case placeholder that is in use is warned of", async () => {
  const text = "db:\n  token: ${TOKEN}\n  subject: ${title}\n  url: a${HOST}\n  old: ${OLD}";
  const later = { db: { old: "${IN_CODE}" } };
  const warnings = await warningsFrom(ANYTHING, [yaml(text), later]);
  expect(positionsOf(warnings)).toEqual(["db.token 2:10"]);
  expect(warnings[0]?.error.message).toBe("The placeholder for TOKEN is used as plain text");
  const parsed = fileLayer(saveFile(text), { parse: YAML.parse });
  expect(positionsOf(await warningsFrom(ANYTHING, [parsed, later]))).toEqual(["db.token"]);
  expect(await warningsFrom(ANYTHING, yaml("db: { a: '$${A}' }", {}))).toEqual([]);
});
