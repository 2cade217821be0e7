import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import * as z3 from "zod/v3";
import { ANYTHING, saveFile, warningsFrom } from "../../../test/config.js";
import { defineHost } from "../../host/define-host.js";
import { definePlugin } from "../../host/defining/define-plugin.js";
import { yamlLayer } from "../yaml/yaml-layer.js";
import { envLayer, type Env } from "./env-layer.js";

const schema = z
  .object({
    url: z.string(),
    hosts: z.array(z.string()),
    trimmed: z.string().trim(),
    port: z.number(),
    serviceHost: z.string(),
    tls: z.object({ caFile: z.string() }),
    headers: z.record(z.string(), z.string()),
    nested: z.unknown(),
  })
  .partial();

async function messagesFor(env: Env, ...layers: object[]): Promise<string[]> {
  const warnings = await warningsFrom(schema, [...layers, envLayer("SHOP", env)]);
  return warnings.map(({ error }) => error.message);
}

test.each([
  ["SHOP_DB_URL", "SHOP__DB__URL"],
  ["SHOP_DB__URL", "SHOP__DB__URL"],
  ["shop__db__url", "SHOP__DB__URL"],
  ["SHOP_DB_PORT", "SHOP__DB__PORT"],
  ["SHOP_DB_TLS_CA_FILE", "SHOP__DB__TLS__CA_FILE"],
])("%s is warned of, with the spelling %s", async (name, meant) => {
  expect(await warningsFrom(schema, envLayer("SHOP", { [name]: "5432" }))).toMatchObject([
    { source: name, error: { message: `${name} is not read by envLayer. Did you mean ${meant}?` } },
  ]);
});

test("what Kubernetes adds, and what names no plugin and key, is not", async () => {
  const env = {
    SHOP_DB_PORT: "tcp://10.0.0.1:5432",
    SHOP_DB_SERVICE_HOST: "10.0.0.1",
    SHOP_DB_PORT_5432_TCP: "tcp://10.0.0.1:5432",
    SHOP_DB: "a",
    SHOP_DB_URLS: "a",
    SHOP_DB_URL: "",
    SHOP_MAIL_URL: "a",
    SHOPPING_DB_URL: "a",
  };
  expect(await messagesFor(env)).toEqual([]);
});

test("nor is one that a placeholder reads", async () => {
  const env = { SHOP_DB_PORT: "5432" };
  for (const url of ["db:${SHOP_DB_PORT}", "${UNSET}:${SHOP_DB_PORT}"]) {
    expect(await messagesFor(env, yamlLayer(saveFile(`db:\n  url: ${url}`), { env }))).toEqual([]);
  }
});

test("nor is one whose value a layer gives that key anyway, or whose plugin is off", async () => {
  const env = { SHOP_DB_URL: "a", SHOP_DB_PORT: "80", SHOP_DB_HOSTS: "x,y" };
  expect(await messagesFor(env, { db: { url: "a", port: 80, hosts: ["x", "y"] } })).toEqual([]);
  expect(await messagesFor(env, { db: { url: "b", port: 81, hosts: [] } })).toHaveLength(3);
  expect(await messagesFor(env, { db: false })).toEqual([]);
});

test.each([
  ['"hunter2"', "is wrapped in double quotes, and they are kept"],
  ["hunter2\n", "ends with a line ending, and it is kept"],
  ["hunter2\r", "ends with a line ending, and it is kept"],
])("the text %j is warned of", async (text, what) => {
  expect(await messagesFor({ SHOP__DB__URL: text })).toEqual([`The text of SHOP__DB__URL ${what}`]);
});

test.each<Env>([
  { SHOP__DB__URL: "'self'" },
  { SHOP__DB__URL: '"a", "b"' },
  { SHOP__DB__URL: "-----BEGIN KEY-----\nabc\n-----END KEY-----\n" },
  { SHOP__DB__PORT: "80\n" },
  { SHOP__DB__TRIMMED: "a\n" },
])("%j is not", async (env) => {
  expect(await messagesFor(env)).toEqual([]);
});

test("nor is text that was read as JSON, though another option is refused", async () => {
  const options = z.object({ port: z.number(), url: z.string() });
  expect(await warningsFrom(options, envLayer("S", { S__DB__PORT: "80\n" }))).toEqual([]);
});

test("a variable that a later layer overrides is not", async () => {
  const config = [envLayer("SHOP", { SHOP__DB__URL: '"a"' }), { db: { url: "b" } }];
  expect(await warningsFrom(ANYTHING, config)).toEqual([]);
});

test.each([
  ["zod", schema],
  ["zod 3", z3.object({ headers: z3.record(z3.string()) })],
  ["valibot", v.object({ headers: v.record(v.string(), v.string()) })],
])("%s: a record's key that is renamed is warned of", async (_, options) => {
  const name = "SHOP__DB__HEADERS__x-api-key";
  expect(await warningsFrom(options, envLayer("SHOP", { [name]: "a" }))).toMatchObject([
    {
      path: ["db", "headers", "xApiKey"],
      source: name,
      error: { message: `${name} sets the key "xApiKey", not "x-api-key"` },
    },
  ]);
});

test("a key in upper case, a known key and a key outside a record are not", async () => {
  const env = {
    SHOP__DB__HEADERS__X_TRACE: "a",
    "SHOP__DB__HEADERS__x-api-key": "a",
    SHOP__DB__HEADERS__accept: "a",
    SHOP__DB__service_host: "a",
    SHOP__DB__NESTED__pool_size: "a",
  };
  expect(await messagesFor(env, { db: { headers: { "x-api-key": "" } } })).toEqual([]);
});

test("only =true names an available plugin, and its options alone are warned of", async () => {
  const epub = definePlugin({ options: z.object({ paper: z.string() }), start() {} });
  const plugins = { "@acme/epub": () => Promise.resolve({ default: epub }) };
  const check = async (env: Env, later?: object) => {
    const config = [envLayer("D", { D__ACME_EPUB__PAPER: "a4", ...env }), later];
    const checked = await defineHost("docs").check({ plugins, config, strict: true });
    return checked.match(
      (names) => names,
      ({ errors }) => errors.map(({ message }) => message),
    );
  };
  expect(await check({ D__ACME_EPUB: "true" })).toEqual(["@acme/epub"]);
  expect(await check({}, { "@acme/epub": {} })).toEqual(["@acme/epub"]);
  expect(await check({}, { "@acme/epub": false })).toEqual([]);
  expect(await check({})).toEqual([
    'D__ACME_EPUB__PAPER has no effect, because no layer names the plugin "@acme/epub"',
  ]);
  expect(await check({ D__ACME_EPUB: "1" })).toContainEqual(
    expect.stringContaining("exactly true or false"),
  );
});
