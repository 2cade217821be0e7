import { readFile } from "node:fs/promises";
import { formatError, validate } from "@muster/result";
import * as v from "valibot";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { allTextOf, ANYTHING, linesOf, optionsFrom, saveFile } from "../../../test/config.js";
import { errorOf } from "../../../test/results.js";
import { hang } from "../../../test/time.js";
import { defineHost } from "../../host/define-host.js";
import { defineLayer } from "../layer.js";
import { namedLayer } from "../named/named-layer.js";
import { envLayer, type Env } from "./env-layer.js";

const schema = z.object({ password: z.string().min(1) });
const layer = (env: Env) => envLayer("S", env, { readFile });
const secret = (text: string) => layer({ S__DB__PASSWORD_FILE: saveFile(text, "hunter2") });

test.each([
  ["a", "a"],
  ["a\n", "a"],
  ["\uFEFFa\r\n", "a"],
  [" #a\nb\n\n", " #a\nb\n"],
  ["1234\n", "1234"],
])("a file with %j gives %j", async (text, password) => {
  expect((await optionsFrom(schema, secret(text)))._unsafeUnwrap()).toEqual({ password });
});

test("a secret is typed as a variable is", async () => {
  const options = await optionsFrom(z.object({ password: z.number() }), secret("1234\n"));
  expect(options._unsafeUnwrap()).toEqual({ password: 1234 });
});

test("an earlier layer's key is enough", async () => {
  const options = await optionsFrom(ANYTHING, [{ db: { password: "" } }, secret("a")]);
  expect(options._unsafeUnwrap()).toEqual({ password: "a" });
});

test("where only prepare knows the key, the help says how to have the file read", async () => {
  const hidden = z.unknown().pipe(z.strictObject({ password: z.string().optional() }));
  const { errors } = (await optionsFrom(hidden, secret("a")))._unsafeUnwrapErr();
  expect(errors).toMatchObject([
    { help: expect.stringContaining("any value in an earlier layer") },
  ]);
  const options = await optionsFrom(hidden, [{ db: { password: "" } }, secret("a")]);
  expect(options._unsafeUnwrap()).toEqual({ password: "a" });
});

test("no file is read if the longer key is known, neither is, or readFile is not given", async () => {
  const spy = vi.fn(() => "text");
  const env = { S__DB__CERT_FILE: "/a" };
  const variables = envLayer("S", env, { readFile: spy });
  const cert = z.string().optional();
  const results = await Promise.all([
    optionsFrom(z.object({ cert, certFile: z.string() }), variables),
    optionsFrom(z.looseObject({ cert }), [{ db: { certFile: "" } }, variables]),
    optionsFrom(ANYTHING, variables),
    optionsFrom(z.looseObject({ cert }), envLayer("S", env)),
  ]);
  for (const result of results) expect(result._unsafeUnwrap()).toEqual({ certFile: "/a" });
  expect(spy).not.toHaveBeenCalled();
});

test.each<[string, () => object]>([
  ["names a file that is empty", () => secret("\n")],
  ["names a file that is not UTF-8 text", () => secret("a\0b")],
  [
    "names a file that cannot be read (ENOENT)",
    () => layer({ S__DB__PASSWORD_FILE: `${saveFile("")}.hunter2` }),
  ],
  [
    "set the same key",
    () => layer({ S__DB__PASSWORD: "hunter2", S__DB__PASSWORD_FILE: "hunter2" }),
  ],
])(
  "one failure at the key says that S__DB__PASSWORD_FILE %s, and shows no path",
  async (what, config) => {
    const prepare = vi.fn();
    const result = await optionsFrom(schema, config(), prepare);
    expect(linesOf(result)).toEqual([expect.stringContaining(`S__DB__PASSWORD_FILE ${what}`)]);
    expect(linesOf(result)[0]).toMatch(/^db\.password /);
    expect(allTextOf(result)).not.toContain("hunter2");
    expect(prepare).not.toHaveBeenCalled();
  },
);

test("a missing file is no mistake if the value is overridden or the plugin is off", async () => {
  const missing = layer({ S__DB__PASSWORD_FILE: `${saveFile("")}.absent` });
  const host = defineHost("shop");
  host.register("db", { options: schema, start() {} });
  expect((await host.check({ config: [missing, { db: { password: "a" } }] })).isOk()).toBe(true);
  expect((await host.check({ config: [missing, { db: false }] })).isOk()).toBe(true);
});

test("reading has the deadline", async () => {
  const host = defineHost("shop");
  host.register("db", { options: schema, start() {} });
  const config = envLayer("S", { S__DB__PASSWORD_FILE: "a" }, { readFile: hang });
  expect(linesOf(await host.check({ config, timeoutMs: 5 }))[0]).toMatch(/not read within 5 ms$/);
});

test("a schema's message does not quote the secret", async () => {
  const result = await optionsFrom(
    v.object({ password: v.pipe(v.string(), v.url()) }),
    secret("hunter2"),
  );
  expect(linesOf(result)).toEqual(["db.password [S__DB__PASSWORD_FILE] Invalid URL: Received …"]);
  expect(allTextOf(result)).not.toContain("hunter2");
});

test("nor does the help for a union, whichever layer has the value", async () => {
  const union = v.union([v.object({ password: v.number() }), v.string()]);
  const layers = [
    secret("hunter2"),
    layer({ S__DB__PASSWORD: "hunter2" }),
    namedLayer("a", { db: { password: "hunter2" } }),
  ];
  for (const config of layers) {
    const text = allTextOf(await optionsFrom(union, config));
    expect(text).toContain("Closest match");
    expect(text).not.toContain("hunter2");
  }
});

test("a later layer from an older release does not keep a secret from being read", async () => {
  const older = defineLayer("older", () => (draft) => {
    draft.examine = (_, attempt) => attempt({ password: "" }, "prepare");
  });
  expect((await optionsFrom(schema, [secret("a"), older]))._unsafeUnwrap()).toEqual({
    password: "a",
  });
});

test("where only prepare knows the key, the help says how to have the file read", async () => {
  const prepare = ({ options }: { options: unknown }) => validate(schema, options);
  const refused = errorOf(await optionsFrom(z.unknown(), secret("a"), prepare));
  expect(formatError(refused)).toContain("Give that key any value in an earlier layer");
  const config = [{ db: { password: "" } }, secret("a")];
  expect((await optionsFrom(z.unknown(), config, prepare))._unsafeUnwrap()).toEqual({
    password: "a",
  });
});

test("misuse throws at once", () => {
  expect(() => envLayer("S", {}, { readfile: readFile } as object)).toThrow(
    'Did you mean "readFile"?',
  );
  expect(() => envLayer("S", {}, { readFile: true as never })).toThrow("readFile to be a function");
});
