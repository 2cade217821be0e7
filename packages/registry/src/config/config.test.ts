import { expect, test } from "vitest";
import { mergeConfig } from "./config.js";

const settingOf = (...values: unknown[]) =>
  mergeConfig(values.map((db) => ({ db }))).settings.get("db");

test.each<[string, unknown[], unknown]>([
  ["plain objects merge deeply", [{ a: { b: 1, c: 1 } }, { a: { c: 2 } }], { a: { b: 1, c: 2 } }],
  ["arrays are replaced", [{ a: [1, 2] }, { a: [3] }], { a: [3] }],
  ["instances are replaced", [{ a: { b: 1 } }, { a: new Date(0) }], { a: new Date(0) }],
  [
    "null and false inside options are values",
    [
      { a: 1, b: 1 },
      { a: null, b: false },
    ],
    { a: null, b: false },
  ],
  ["undefined changes nothing", [{ a: 1 }, undefined, { a: undefined, b: undefined }], { a: 1 }],
  ["true turns on again with the earlier options", [{ a: 1 }, false, true], { a: 1 }],
  ["an object turns on again", [{ a: 1 }, false, { b: 2 }], { a: 1, b: 2 }],
])("%s", (_, layers, options) => {
  expect(settingOf(...layers)).toStrictEqual({ isOn: true, options });
});

test("false turns off, and undefined leaves it so", () => {
  expect(settingOf({ a: 1 }, false, undefined)?.isOn).toBe(false);
});

test("changes no layer, and hands a live object through as it is", () => {
  const server: Record<string, unknown> = {};
  server.self = server;
  const first = Object.freeze({ pool: Object.freeze({ max: 1 }), server });
  const options = settingOf(first, { pool: { max: 2 } })?.options as typeof first;
  expect(options.pool).toEqual({ max: 2 });
  expect(options.server).toBe(server);
});

test("__proto__ is only a key", () => {
  const layer: unknown = JSON.parse('{ "__proto__": { "polluted": true } }');
  const options = settingOf({}, layer, layer)?.options as object;
  expect(Object.entries(options)).toEqual([["__proto__", { polluted: true }]]);
  expect("polluted" in options).toBe(false);
  expect([...mergeConfig(layer).settings.keys()]).toEqual(["__proto__"]);
});

test("a bad layer or a throwing getter is a failure that hides nothing else", () => {
  const throwing = {
    get db(): never {
      throw new Error("no");
    },
    http: {},
  };
  const { settings, failures } = mergeConfig([undefined, "db.yaml", throwing]);
  expect(failures).toMatchObject([
    { path: [], error: { message: expect.stringContaining("config[1]") } },
    { path: ["db"], error: { name: "UnexpectedError" } },
  ]);
  expect([...settings.keys()]).toEqual(["http"]);
});

test("options that are all undefined leave a plugin off, and an empty object turns it on", () => {
  expect(settingOf(false, { url: undefined })?.isOn).toBe(false);
  expect(settingOf(false, { pool: { max: undefined } })?.isOn).toBe(false);
  expect(settingOf(false, {})?.isOn).toBe(true);
  const server: Record<string, unknown> = {};
  server.self = server;
  expect(settingOf(false, { url: undefined, server })?.isOn).toBe(true);
});
