import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { formatError, serializeError } from "@muster/result";
import { afterAll, expect, test } from "vitest";
import YAML from "yaml";
import { z } from "zod";
import { ANYTHING, linesOf, optionsFrom, sourcesOf } from "../../../test/config.js";
import { errorOf, placesOf } from "../../../test/results.js";
import { hang } from "../../../test/time.js";
import { defineHost } from "../../host/define-host.js";
import { pluginRef } from "../../host/defining/plugin-ref.js";
import type { FileLayerOptions } from "./config-file.js";
import { fileLayer } from "./file-layer.js";

const folder = mkdtempSync(join(tmpdir(), "muster-config-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function save(content: string | Buffer): string {
  const path = join(folder, `${files++}.config`);
  writeFileSync(path, content);
  return path;
}

function parseStrictly(text: string): unknown {
  const document = YAML.parseDocument(text);
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) throw problem;
  return document.toJS();
}

const AS_YAML = { parse: YAML.parse };
const read = (path: string | URL, options?: FileLayerOptions) =>
  optionsFrom(ANYTHING, fileLayer(path, options));
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const SAVED_AS: [string, (text: string) => string | Buffer][] = [
  ["it is", (text) => text],
  ["UTF-8 with a mark", (text) => `\uFEFF${text}`],
  ["UTF-16 LE", (text) => utf16(`\uFEFF${text}`)],
  ["UTF-16 BE", (text) => utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16 LE without a mark", utf16],
  ["UTF-16 BE without a mark", (text) => utf16(text).swap16()],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no final newline", (text) => text.trimEnd()],
];

test.each(SAVED_AS)("a file saved as %s gives the same options", async (_, encode) => {
  const options = { motd: "Grüße 🙂\nbye\n" };
  const json = `${JSON.stringify({ $schema: "./schema.json", db: options }, null, 2)}\n`;
  const yaml = "$schema: x\ndb:\n  motd: |\n    Grüße 🙂\n    bye\n";
  expect((await read(save(encode(json))))._unsafeUnwrap()).toEqual(options);
  expect((await read(save(encode(yaml)), AS_YAML))._unsafeUnwrap()).toEqual(options);
});

test.each<[string, FileLayerOptions?]>([
  [""],
  ["\uFEFF \r\n"],
  ["// later\n"],
  ["/* a\n * b */ // c\n; d"],
  ["# a\n\n  # b", AS_YAML],
  ["---\n# a\n", AS_YAML],
])("%j is an empty layer", async (text, options) => {
  expect((await read(save(text), options))._unsafeUnwrap()).toEqual({});
});

test.each<[string, string | Buffer, FileLayerOptions?]>([
  ["is not valid JSON at line 3", '{\n"db": {\n"password": hunter2\n}\n}'],
  ["is not valid JSON at line 3", '{\n"db": { "password": "hunter2",\n}\n}'],
  ["is not valid JSON at line 2", '{\n"db": ["hunter2",]\n\n}'],
  ["is not valid JSON at line 2", '{\n"db": "hunter2\n\n}'],
  ["is not valid JSON at line 2", '{\n"db": "hunter2"\n\n'],
  ["is not valid JSON at line 1", "password: hunter2"],
  ["is not valid JSON at line 1", "/* a */ hunter2 /* b */"],
  ["could not be parsed at line 2: tab as indent", "db:\n\tpassword: hunter2\n", AS_YAML],
  [
    "could not be parsed at line 3: duplicate key",
    "db:\n  password: hunter2\n  password: hunter2\n",
    AS_YAML,
  ],
  [
    "repeats a key at line 3",
    '{ "db": { "a": "hunter2" },\n"x": [{ "db": 1 }],\n"\\u0064b" : {} }',
  ],
  [
    "could not be parsed at line 2: tag resolve failed",
    "db:\n  a: !hunter2",
    { parse: parseStrictly },
  ],
  [
    "must hold an object of options by plugin name, got an instance of Map",
    "a",
    { parse: () => new Map() },
  ],
  ["could not be parsed", "db: *hunter2\n", AS_YAML],
  ["could not be parsed", "hunter2", { parse: (text) => Promise.reject(new Error(text)) }],
  ["must hold an object of options by plugin name, got an array", '["hunter2"]'],
  ["must hold an object of options by plugin name, got a string", "hunter2", AS_YAML],
  ["must hold an object of options by plugin name, got a number", "4711"],
  ["must hold an object of options by plugin name, got null", "null"],
  ["must hold an object of options by plugin name, got undefined", "a", { parse() {} }],
  ["has bytes that are not Unicode text at line 2", Buffer.from('{\n"hunter2": "é"}', "latin1")],
  ["has bytes that are not Unicode text at line 1", utf16("\uFEFF{}").subarray(0, 5)],
  ["is not UTF-8 or UTF-16 text", Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0])],
])(
  "case %#: one message says that the file %s, and quotes none of it",
  async (what, content, options) => {
    const path = save(content);
    const result = await read(path, { ...options, optional: true });
    expect(linesOf(result)).toEqual([`[${path}] Config file "${path}" ${what}`]);
    const error = errorOf(result);
    const shown = [error, error.errors, serializeError(error), formatError(error), error.stack];
    expect(inspect(shown, { showHidden: true, depth: null })).not.toContain("hunter2");
    expect(error.errors[0]).not.toHaveProperty("cause");
  },
);

test("10 MB is read, and one byte more is not", async () => {
  expect((await read(save('{"db":{"a":1}}'.padEnd(10_000_000))))._unsafeUnwrap()).toEqual({ a: 1 });
  expect(linesOf(await read(save("{}".padEnd(10_000_001))))[0]).toMatch(/is larger than 10 MB$/);
});

test("optional forgives a missing file, but not a folder", async () => {
  const path = join(folder, "mounted");
  expect(linesOf(await read(path))).toEqual([`[${path}] Config file "${path}" was not found`]);
  expect((await read(path, { optional: true }))._unsafeUnwrap()).toEqual({});
  mkdirSync(path);
  expect(linesOf(await read(path, { optional: true }))[0]).toMatch(/" is a folder$/);
});

test("optional does not forgive a link that leads nowhere", async () => {
  const path = join(folder, "link");
  symlinkSync("gone", path);
  expect(linesOf(await read(path, { optional: true }))[0]).toMatch(/is a link to "gone", which/);
});

test("a key may recur in other objects, and in text", async () => {
  const db = { a: { a: 1 }, b: [{ a: 1 }, { a: 2 }], c: '"a": }{ \\', d: "a" };
  expect((await read(save(JSON.stringify({ db }))))._unsafeUnwrap()).toEqual(db);
});

test("each check reads the file anew, and names it as the source", async () => {
  const path = save('{ "db": { "pool": 1 } }');
  const [schema, layer] = [z.object({ pool: z.number() }), fileLayer(pathToFileURL(path))];
  expect((await optionsFrom(schema, layer))._unsafeUnwrap()).toEqual({ pool: 1 });
  writeFileSync(path, '{ "db": { "pool": "1" }, "mial": false }');
  expect(sourcesOf(await optionsFrom(schema, layer))).toEqual([
    `db.pool [${path}]`,
    `mial [${path}]`,
  ]);
});

test("after a broken file, options and needs go unchecked, and the rest is reported", async () => {
  const host = defineHost("shop");
  const options = z.object({ url: z.string() });
  host.register("db", { options, needs: { vault: pluginRef("vault") }, start() {} });
  host.register("loop", { needs: { loop: pluginRef("loop") }, prepare: hang, start() {} });
  const config = [fileLayer(save("{")), fileLayer(save("[]")), { mial: false }];
  expect(placesOf(await host.start({ config }))).toEqual([
    "ValidationError",
    "ValidationError",
    "loop CycleError",
    "mial UnknownKeyError",
  ]);
});

test("reading has the deadline, and ends at an abort", async () => {
  const config = fileLayer(save("{}"), { parse: hang });
  const host = defineHost("shop");
  expect(linesOf(await host.check({ config, timeoutMs: 5 }))[0]).toMatch(/not read within 5 ms$/);
  const controller = new AbortController();
  const checking = host.check({ config, timeoutMs: Infinity, signal: controller.signal });
  controller.abort();
  expect(placesOf(await checking)).toEqual(["AbortError"]);
});

test("misuse throws at once", () => {
  expect(() => fileLayer(undefined as never)).toThrow("path to be a non-empty string");
  expect(() => fileLayer("a", { optinal: true } as object)).toThrow('Did you mean "optional"?');
  expect(() => fileLayer("a", { parse: YAML as never })).toThrow("parse to be a function");
  expect(() => fileLayer("a", { optional: "false" as never })).toThrow("true or false");
});

test("a file that looks like a comment goes to the user's parse, and a blank one does not", async () => {
  const parse = (text: string) => ({ db: { password: text.trimEnd() } });
  expect((await read(save("#k9Lm"), { parse }))._unsafeUnwrap()).toEqual({ password: "#k9Lm" });
  expect((await read(save(" \n"), { parse }))._unsafeUnwrap()).toEqual({});
});

test("a file of comments is empty if parse throws or gives no plain object", async () => {
  for (const parse of [(text: string): unknown => JSON.parse(text), () => [], () => null]) {
    expect((await read(save("// later"), { parse }))._unsafeUnwrap()).toEqual({});
  }
});
