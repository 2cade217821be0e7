import { formatError } from "@muster/result";
import { type } from "arktype";
import * as v from "valibot";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import {
  allTextOf,
  ANYTHING,
  linesOf,
  optionsFrom,
  positionsOf,
  saveFile,
} from "../../../test/config.js";
import { errorOf } from "../../../test/results.js";
import { defineHost } from "../../host/define-host.js";
import { fileLayer } from "../files/file-layer.js";
import { envLayer } from "../variables/env-layer.js";
import { yamlLayer } from "./yaml-layer.js";

const yaml = (text: string) => yamlLayer(saveFile(text));
const read = async (...config: object[]) => (await optionsFrom(ANYTHING, config))._unsafeUnwrap();
const helpsOf = (result: Parameters<typeof linesOf>[0]) =>
  errorOf(result).errors.map(({ help }: Error & { help?: string }) => help);

function shop(...plugins: string[]) {
  const host = defineHost("shop");
  for (const name of plugins) host.register(name, { start() {} });
  return host;
}

test("a report shows the file, line and column of each mistake", async () => {
  const path = saveFile("db:\n  url: x\n  poolSize: many\nmial:\n");
  const host = shop("mail");
  host.register("db", { options: z.object({ poolSize: z.number() }), start() {} });
  const report = formatError(errorOf(await host.check({ config: yamlLayer(path) })));
  expect(report).toContain(`db.poolSize: [${path}:3:13] Invalid input`);
  expect(report).toContain(`mial: [${path}:4:1] "mial" is not registered`);
});

test.each(["", "# a\n", "---\n", "--- # a\n...\n", "$schema:\n"])(
  "%j is an empty layer",
  async (text) => {
    expect(await read(yaml(text))).toEqual({});
  },
);

test("merge keys merge: a map's own keys win, and then the first in the list", async () => {
  const text =
    "x-a: &a { p: 1, q: 1 }\nx-b: &b { q: 2, r: 2, s: 2 }\ndb:\n  p: 0\n  <<: [*a, *b]\n  s: 3\n  '<<': 4";
  expect(await read(yaml(text))).toEqual({ p: 0, q: 1, r: 2, s: 3, "<<": 4 });
});

test("a merge key may have the tag that yq gives it", async () => {
  expect(await read(yaml("x-a: &a { p: 1 }\ndb:\n  !!merge <<: *a"))).toEqual({ p: 1 });
});

test("keys are taken as written, and __proto__ is only a key", async () => {
  const options = await read(yaml("db: { 1.10: a, null: b, __proto__: { c: 1 } }"));
  expect(Object.keys(options as object)).toEqual(["1.10", "null", "__proto__"]);
});

test("a top-level x- key is ignored, unless a plugin has that name", async () => {
  const checked = await shop("x-ray", "db").check({ config: yaml("x-base: 1\nx-ray: false") });
  expect(checked._unsafeUnwrap()).toEqual(["db"]);
});

test("a plugin without a value keeps its options, and stays on or off", async () => {
  expect(await read({ db: { tls: true } }, yaml("db:\n  # tls: false"))).toEqual({ tls: true });
  const checked = await shop("a", "b").check({ config: [{ a: false }, yaml("a:\nb:")] });
  expect(checked._unsafeUnwrap()).toEqual(["b"]);
});

test("a key without a value keeps an earlier object, and is null anywhere else", async () => {
  const earlier = { db: { tls: { ca: { file: "a" } }, gone: { a: 1 }, text: "a", list: [1] } };
  const variables = envLayer("S", { S__DB__POOL: '{"max":1}' });
  const file = yaml("db:\n  tls:\n    ca:\n  pool:\n  gone: null\n  text:\n  list:\n  new:\n");
  expect(await read(earlier, variables, file, { db: { pool: { min: 0 } } })).toEqual({
    tls: { ca: { file: "a" } },
    pool: { max: 1, min: 0 },
    gone: null,
    text: null,
    list: null,
    new: null,
  });
});

test.each([
  ["db:\n  password: !hunter2", "2:13", "unknown tag"],
  ["db:\n  password: *hunter2", "2:13", "unknown alias"],
  ["db:\n  hunter2: 1\n  'hunter2': 2", "3:3", "a repeated key"],
  ["db: hunter2\n---\ndb: 2", "2:1", "a second document"],
  ["db:\n  password:\u00A0hunter2\n  user: a", "2:3", "a line without a key"],
  ["db:\n\tpassword: hunter2", "2:1", "tab as indent"],
  ["db:\n  password: @hunter2", "2:13", "a reserved character"],
  ["db:\n  password: hunter2: a", "2:13", "a key inside a value"],
  ["db:\n  password: {{ hunter2 }}", "2:14", "a key that is not text"],
  ['db:\n  password: "hunter2\n', "2:21", "missing character"],
  ['db:\n  path: "C:\\hunter2"', "2:12", "an unknown escape"],
  ["db:\n  *hunter2 : a", "2:3", "a key that is not text"],
  ["db: &hunter2\n  self: *hunter2", "2:9", "an alias inside its own anchor"],
  ["db:\n  <<: hunter2", "2:3", "a merge key whose value is not a map"],
  ["db: !!set { hunter2 }", "1:11", "a set or a list of pairs"],
  ["db: { port: ${hunter2} }", "1:13", "a placeholder inside { } or [ ]"],
  ["db: [a, b${hunter2}]", "1:10", "a placeholder inside { } or [ ]"],
])("%j is refused at %s, and nothing is quoted or printed", async (text, position, cause) => {
  const printed = vi.spyOn(process, "emitWarning");
  onTestFinished(() => printed.mockRestore());
  const result = await optionsFrom(ANYTHING, yaml(text));
  const [line] = position.split(":");
  expect(linesOf(result)).toEqual([
    expect.stringContaining(`is not valid YAML at line ${line}: ${cause}`),
  ]);
  expect(positionsOf(errorOf(result).failures)).toEqual([position]);
  expect(allTextOf(result)).not.toContain("hunter2");
  expect(printed).not.toHaveBeenCalled();
});

test("many aliases pass, and aliases that multiply are refused", async () => {
  const honest = `x-a: &a { b: [1, 2] }\ndb: [${Array(2000).fill("*a").join()}]`;
  expect(await read(yaml(honest))).toHaveLength(2000);
  const levels = Array.from(
    { length: 12 },
    (_, n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join()}]`,
  );
  const refused = await optionsFrom(ANYTHING, yaml(["x-0: &a0 a", ...levels].join("\n")));
  expect(linesOf(refused)[0]).toMatch(/at line 8: aliases repeat over 1,000,000 values$/);
});

test.each([
  ["zod", z.object({ a: z.string(), b: z.string(), c: z.string(), d: z.string() })],
  ["valibot", v.object({ a: v.string(), b: v.string(), c: v.string(), d: v.string() })],
  ["arktype", type({ a: "string", b: "string", c: "string", d: "string" })],
])("%s: a number or a boolean in place of text gets the help to quote it", async (_, schema) => {
  const config = [yaml("db: { a: 1234, b: true, c: [], d: 1 }"), { db: { d: 2 } }];
  expect(helpsOf(await optionsFrom(schema, config))).toEqual([
    "This is read as a number. Put it in quotes to make it text.",
    "This is read as a boolean. Put it in quotes to make it text.",
    undefined,
    undefined,
  ]);
});

test.each([
  ["zod", z.object({ pools: z.array(z.strictObject({ maxSize: z.number() })).optional() })],
  [
    "a union",
    z.object({
      pools: z.array(
        z.discriminatedUnion("type", [
          z.strictObject({ type: z.undefined().optional(), maxSize: z.number() }),
        ]),
      ),
    }),
  ],
  ["valibot", v.object({ pools: v.array(v.strictObject({ maxSize: v.number() })) })],
])("%s: a key that a strict object refuses gets a suggestion", async (_, schema) => {
  const result = await optionsFrom(schema, yaml("db: { pools: [{ maxsize: 1 }] }"));
  expect(helpsOf(result).filter(Boolean)).toEqual(['Did you mean "maxSize"?']);
});

test.each([
  ["zod", z.strictObject({})],
  ["valibot", v.strictObject({})],
  ["arktype", type({ "+": "reject" })],
])("%s: a refused key that lacks the space after its colon is not shown", async (_, schema) => {
  const result = await optionsFrom(schema, yaml("db: { password:hunter2 }"));
  expect(positionsOf(errorOf(result).failures)).toEqual(["db 1:7"]);
  expect(helpsOf(result)).toEqual(["Put a space after its colon."]);
  expect(allTextOf(result)).not.toContain("hunter2");
});

test("a placeholder inside braces gets the help to quote it", async () => {
  const result = await optionsFrom(ANYTHING, yaml("db: { port: ${PORT} }"));
  expect(helpsOf(result)[0]).toContain("Put it in quotes");
});

test("fileLayer names yamlLayer when a .yaml file is no JSON", async () => {
  const helpFor = async (name: string) =>
    helpsOf(await optionsFrom(ANYTHING, fileLayer(saveFile("db: 1", name))))[0];
  expect(await helpFor("a.yaml")).toContain("yamlLayer");
  expect(await helpFor("a.yml")).toContain("yamlLayer");
  expect(await helpFor("a.json")).not.toContain("yamlLayer");
});

test("optional forgives a missing file, and misuse throws at once", async () => {
  expect(await read(yamlLayer(`${saveFile("")}.absent`, { optional: true }))).toEqual({});
  expect(() => yamlLayer("a", { evn: {} } as object)).toThrow('Did you mean "env"?');
  expect(() => yamlLayer("a", { env: true as never })).toThrow("env to be an object");
});
