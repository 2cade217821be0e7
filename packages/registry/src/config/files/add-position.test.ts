import { collect, MultiError, ValidationError, type StandardSchema } from "@muster/result";
import { type } from "arktype";
import fc from "fast-check";
import { err } from "neverthrow";
import * as v from "valibot";
import { expect, test } from "vitest";
import YAML from "yaml";
import { z } from "zod";
import { ANYTHING, optionsFrom, positionsOf, saveFile } from "../../../test/config.js";
import { errorOf } from "../../../test/results.js";
import { defineHost } from "../../host/define-host.js";
import { defineRegistry } from "../../registry/define-registry.js";
import { namedLayer } from "../named/named-layer.js";
import { childrenOf, valueAt } from "../paths.js";
import { envLayer } from "../variables/env-layer.js";
import { yamlLayer } from "../yaml/yaml-layer.js";
import { fileLayer } from "./file-layer.js";

const yaml = (text: string) => yamlLayer(saveFile(text));
const positions = async (...given: Parameters<typeof optionsFrom>) =>
  positionsOf(errorOf(await optionsFrom(...given)).failures);

test.each([
  ["zod", z.object({ tls: z.strictObject({ ca: z.string() }), port: z.number() }), "db.tls 4:5"],
  [
    "valibot",
    v.object({ tls: v.strictObject({ ca: v.string() }), port: v.number() }),
    "db.tls.cert 4:5",
  ],
  ["arktype", type({ tls: { ca: "string", "+": "reject" }, port: "number" }), "db.tls.cert 4:5"],
])(
  "%s: at a value, at an unknown key, and at a missing key's parent",
  async (_, schema, unknown) => {
    const found = await positions(schema, yaml("db:\n  port: many\n  tls:\n    cert: a"));
    expect(found.sort()).toEqual(["db.port 2:9", "db.tls.ca 3:3", unknown].sort());
  },
);

test("of several unknown keys it is the first in the file, even in a merged object", async () => {
  const config = [{ db: { known: 1, b: 1 } }, yaml("db:\n  known: 2\n  a: 1\n  b: 1\n  7: 1")];
  expect(await positions(z.strictObject({ known: z.number() }), config)).toEqual(["db 3:3"]);
});

test("a missing key points at its plugin, at its list item, or nowhere if no file has either", async () => {
  const schema = z.object({
    url: z.string(),
    hosts: z.array(z.object({ port: z.number() })).optional(),
  });
  expect(await positions(schema, yaml("\ndb:"))).toEqual(["db.url 2:1"]);
  const file = yaml("db:\n  url: a\n  hosts:\n    - name: a");
  expect(await positions(schema, file)).toEqual(["db.hosts[0].port 4:7"]);
  expect(await positions(schema, [file, { db: { hosts: [{}] } }])).toEqual(["db.hosts[0].port"]);
  expect(await positions(schema, yaml("# nothing"))).toEqual(["db.url"]);
});

test("through an alias or a merge key, it is the anchored text", async () => {
  const schema = z.object({ a: z.number(), b: z.number() });
  const file = yaml("x-a: &a one\nx-b: &b\n  b: two\ndb:\n  a: *a\n  <<: *b");
  expect(await positions(schema, file)).toEqual(["db.a 1:9", "db.b 3:6"]);
});

test("only the layer that won gives a position, and a name does not hide the file", async () => {
  const schema = z.object({ a: z.number(), b: z.number() });
  const path = saveFile("db:\n  b: x");
  const config = [
    yaml("db: { a: x, b: x }"),
    namedLayer("site", yamlLayer(path)),
    envLayer("S", { S__DB__A: "x" }),
  ];
  const [a, b] = errorOf(await optionsFrom(schema, config)).failures;
  expect(a).not.toHaveProperty("at");
  expect(b).toMatchObject({ source: "site", at: { file: path, line: 2, column: 6 } });
});

test("an option of a plugin that takes none is an unknown key", async () => {
  const host = defineHost("shop");
  host.register("db", { start() {} });
  const checked = await host.check({ config: yaml("db:\n  url: a") });
  expect(positionsOf(errorOf(checked).failures)).toEqual(["db.url 2:3"]);
});

test("a failure from prepare has a position, unless it has a source of its own", async () => {
  const transports = defineRegistry("transports");
  const rules = new MultiError([
    { path: [], error: new ValidationError({ message: "No" }), source: "rules.txt" },
  ]);
  const found = await positions(
    ANYTHING,
    yaml("db:\n  main: { type: smpt }\n  rules: a"),
    ({ options }) =>
      collect({ main: transports.checkConfig(valueAt(options, ["main"])), rules: err(rules) }),
  );
  expect(found).toEqual(["db.main.type 2:17", "db.rules"]);
});

test.each([
  ['{\n  "db": { "a": 1,\n  }\n}', "3:3"],
  ['{\n  "db": tru }', "2:12"],
  ['{ "db": 1,\n  "db": 2 }', "2:3"],
  ['{ "db": [1\n\n', "1:11"],
])("the JSON %j is refused at %s", async (text, position) => {
  expect(await positions(ANYTHING, fileLayer(saveFile(text)))).toEqual([position]);
});

test("a parser of the user's own gives no position", async () => {
  const config = fileLayer(saveFile("db: { a: x }"), { parse: YAML.parse });
  expect(await positions(z.object({ a: z.number() }), config)).toEqual(["db.a"]);
});

type Path = (string | number)[];

/** Refuses each value that starts with "bad", and each key that starts with "odd". */
function issuesIn(value: unknown, path: Path): { message: string; path: Path }[] {
  if (typeof value === "string" && value.startsWith("bad")) return [{ message: value, path }];
  return childrenOf(value).flatMap(([key, child]) =>
    String(key).startsWith("odd")
      ? [{ message: String(key), path, code: "unrecognized_keys", keys: [key] }]
      : issuesIn(child, [...path, key]),
  );
}

const MARKS: StandardSchema = {
  "~standard": {
    version: 1,
    vendor: "test",
    validate: (value) => ({ issues: issuesIn(value, []) }),
  },
};

/** Numbers each mark, so that only one place in the file has its text. */
function numberMarks(data: unknown): unknown {
  let count = 0;
  return JSON.parse(
    JSON.stringify(data).replace(/"(bad|odd)"/g, (_, mark: string) => `"${mark}${count++}_"`),
  );
}

test("in any file that is written out, each failure's at leads to its value or key", async () => {
  const text = fc.string({
    unit: fc.constantFrom(...Array.from("ab1é🙂 \t\n\"'\\#:,{}[]&*-")),
    maxLength: 8,
  });
  const { data } = fc.letrec<{ data: unknown }>((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.constant("bad"), text, fc.integer(), fc.constantFrom(true, null)),
      fc.array(tie("data"), { maxLength: 4 }),
      fc.dictionary(fc.oneof(text, fc.constant("odd")), tie("data"), { maxKeys: 4 }),
    ),
  }));
  const formats = fc.constantFrom<[typeof yamlLayer, (value: unknown) => string]>(
    [fileLayer, (value) => JSON.stringify(value)],
    [fileLayer, (value) => JSON.stringify(value, null, "\t")],
    [yamlLayer, (value) => JSON.stringify(value, null, 1)],
    [yamlLayer, (value) => YAML.stringify(value)],
    [
      yamlLayer,
      (value) =>
        YAML.stringify(value, { indent: 4, indentSeq: false, defaultStringType: "QUOTE_SINGLE" }),
    ],
    [yamlLayer, (value) => YAML.stringify(value, { collectionStyle: "flow" })],
  );
  const endings = fc.constantFrom("\n", "\r\n", "\r");
  await fc.assert(
    fc.asyncProperty(
      data,
      formats,
      endings,
      fc.boolean(),
      async (given, [layer, write], ending, hasMark) => {
        const db = numberMarks({ given, last: "bad" });
        const lines = write({ db }).split("\n");
        const file = saveFile((hasMark ? "\uFEFF" : "") + lines.join(ending));
        const { failures } = errorOf(await optionsFrom(MARKS, layer(file)));
        expect(failures).toHaveLength(issuesIn(db, []).length);
        for (const { error, at } of failures) {
          expect(at?.file).toBe(file);
          const rest = at && lines[at.line - 1]?.slice(at.column - 1);
          expect(rest).toMatch(new RegExp(`^["']?${error.message}`));
        }
      },
    ),
    { numRuns: 150 },
  );
});
