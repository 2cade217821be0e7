import { orThrow } from "@muster/result";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { saveFile } from "../../test/config.js";
import { Project } from "../../test/project.js";
import { errorOf } from "../../test/results.js";
import {
  defineHost,
  definePlugin,
  defineRegistry,
  describeHost,
  envLayer,
  namedLayer,
  type CheckOptions,
} from "../index.js";
import { yamlLayer } from "../yaml.js";

/** The settings of a plugin that takes any options, as `{ "a.b": value }`. */
async function valuesOf(config: CheckOptions["config"], name = "db"): Promise<object> {
  const host = defineHost("shop");
  host.register(name, { options: z.unknown(), start: () => 1 });
  const { plugins } = orThrow(await describeHost(host, { config }));
  const settings = plugins.flatMap((plugin) => plugin.settings);
  return Object.fromEntries(settings.map(({ path, value }) => [path.join("."), value]));
}

test("lists the plugins that are on by name, with their packages and entries, and starts none", async () => {
  const formats = defineRegistry<string>("formats");
  const host = defineHost("docs");
  const start = vi.fn();
  const zip = host.register("zip", { description: "Packs the site", start });
  host.register("build", { needs: { zip }, start });
  host.register("serve", { start });
  const pdf = definePlugin({ entries: [formats.defineEntry("print", () => "%PDF")] });
  const epub = vi.fn();
  const about = { package: "docs-plugin-pdf", version: "1.2.0", description: "Prints" };
  const plugins = { pdf: { ...about, load: async () => ({ default: pdf }) }, epub };

  const described = await describeHost(host, { plugins, config: { pdf: true, serve: false } });
  const here = expect.stringMatching(/describe-host\.test\.ts:\d+$/);
  const entries = [{ registry: "formats", key: "print" }];
  expect(orThrow(described).plugins).toEqual([
    { name: "build", source: here, entries: [], settings: [] },
    { name: "pdf", source: "docs-plugin-pdf", ...about, entries, settings: [] },
    { name: "zip", description: "Packs the site", source: here, entries: [], settings: [] },
  ]);
  expect([start, epub].map((spy) => spy.mock.calls)).toEqual([[], []]);
});

test("gives each value as it was read, with the layer and the line that set it last", async () => {
  const file = new Project({ "shop.yaml": "db:\n  size: 5\n  host: a\n  ms: ${MS}\n" }).path(
    "shop.yaml",
  );
  const host = defineHost("shop");
  const size = z.number().transform((n) => n * 2);
  const options = z.object({
    size,
    host: z.string(),
    ms: z.number(),
    port: z.number(),
    tls: z.boolean().default(true),
    tags: z.array(z.string()),
  });
  host.register("db", { options, start: () => 1 });
  const config = [
    namedLayer("defaults", { db: { size: 1, tags: ["x"] } }),
    yamlLayer(file, { env: { MS: "30" } }),
    envLayer("SHOP", { SHOP__DB__HOST: "b", SHOP__DB__PORT: "5432" }),
  ];
  const { plugins } = orThrow(await describeHost(host, { config }));
  expect(new Set(plugins[0]?.settings)).toStrictEqual(
    new Set([
      { path: ["size"], value: 5, source: file, at: { file, line: 2, column: 9 } },
      { path: ["tags", 0], value: "x", source: "defaults" },
      { path: ["host"], value: "b", source: "SHOP__DB__HOST" },
      { path: ["ms"], value: 30, source: file, at: { file, line: 4, column: 7 } },
      { path: ["port"], value: 5432, source: "SHOP__DB__PORT" },
    ]),
  );
});

test("masks a value by its key, a parent's key, a neighbour or its text", async () => {
  const db = {
    password: 1234,
    credentials: { user: "ann", keys: ["k"] },
    headers: [["authorization", "Bearer t"]],
    url: "postgres://app:pw@db/app",
    client: new (class Client {
      apiKey = "k";
    })(),
    size: 5,
  };
  expect(await valuesOf({ db })).toEqual({
    password: "[Redacted]",
    "credentials.user": "[Redacted]",
    "credentials.keys.0": "[Redacted]",
    "headers.0.0": "authorization",
    "headers.0.1": "[Redacted]",
    url: "postgres://app:[Redacted]@db/app",
    client: { apiKey: "[Redacted]" },
    size: 5,
  });
});

test("a plugin's name masks a bare value, but not its options", async () => {
  expect(await valuesOf({ auth: "abc" }, "auth")).toEqual({ "": "[Redacted]" });
  expect(await valuesOf({ auth: { issuer: "a" } }, "auth")).toEqual({ issuer: "a" });
});

test("masks what came from a secret's file, whatever its key", async () => {
  const env = { SHOP__DB__SALT_FILE: "/run/secrets/salt" };
  const layer = envLayer("SHOP", env, { readFile: async () => "pepper\n" });
  expect(await valuesOf([{ db: { salt: "" } }, layer])).toEqual({ salt: "[Redacted]" });
});

test("masks a value that a placeholder fills from a variable with a secret's name", async () => {
  const text =
    "db:\n  salt: ${API_TOKEN}\n  link: /a?k=${API_TOKEN}\n  name: ${NAME}\n  at: /${NAME}";
  const layer = yamlLayer(saveFile(text), { env: { API_TOKEN: "hunter2", NAME: "a" } });
  const masked = { salt: "[Redacted]", link: "[Redacted]" };
  expect(await valuesOf(layer)).toEqual({ ...masked, name: "a", at: "/a" });
});

test("fails as check does", async () => {
  const host = defineHost("shop");
  host.register("db", { options: z.object({ size: z.number() }), start: () => 1 });
  const options = { config: { db: { size: "5", sise: 1 }, mial: true }, strict: true };
  const error = errorOf(await describeHost(host, options));
  expect(error.failures).toHaveLength(3);
  expect(error.message).toBe(errorOf(await host.check(options)).message);
});

test("refuses an unknown option, and what is no host", () => {
  expect(() => describeHost(defineHost("shop"), { confg: {} } as never)).toThrow(
    /Did you mean "config"/,
  );
  expect(() => describeHost({ name: "older" } as never)).toThrow(
    /^Expected host to be what defineHost/,
  );
});
