import { describe, expect, test } from "vitest";
import { z } from "zod";
import { errorOf } from "../../test/results.js";
import { defineRegistry, type Registry } from "../index.js";
import {
  type StoredEntry,
  internalsOf,
  isPluginEntry,
  isRegistry,
  type AnyPluginEntry,
} from "./plugin-entry.js";

function withPlugins(
  registry: Registry<unknown>,
  entries: Record<string, AnyPluginEntry>,
  missHelp?: string,
): Registry<unknown, unknown> {
  const owned = Object.entries(entries).map(([plugin, entry]) => ({
    ...(entry as unknown as StoredEntry),
    plugin,
  }));
  return internalsOf(registry).forkWith(owned, () => missHelp);
}

test("defineEntry registers nothing, and refuses what register refuses", () => {
  const formats = defineRegistry<unknown>("formats");
  const entry = formats.defineEntry(7, () => "seven");
  expect(formats.keys()).toEqual([]);
  expect(entry).toMatchObject({ registry: { name: "formats" }, key: "7" });
  expect(() => formats.defineEntry("", () => 1)).toThrow(/^Expected key/);
  expect(() => formats.defineEntry("a", {} as never)).toThrow(/^Expected create/);
});

test("a registry and an entry are told from other values", () => {
  const formats = defineRegistry<unknown>("formats");
  const values = [formats, formats.fork(), formats.defineEntry("a", () => 1), null, "a", {}];
  expect(values.map(isRegistry)).toEqual([true, true, false, false, false, false]);
  expect(values.map(isPluginEntry)).toEqual([false, false, true, false, false, false]);
});

test("the fork has the registry's entries and the plugins', and the registry is unchanged", () => {
  const formats = defineRegistry<unknown>("formats", { tag: "kind" });
  const secondCopy = defineRegistry<unknown>("formats");
  const pdf = secondCopy.defineEntry("pdf", {
    aliases: ["print"],
    options: z.object({ paper: z.string() }),
    create: ({ paper }) => paper,
  });
  const fork = withPlugins(formats, { printing: pdf });
  formats.register("html", () => "html");

  expect(fork.fromConfig({ kind: "print", paper: "a4" })._unsafeUnwrap()).toBe("a4");
  expect(fork.list()).toMatchObject([{ key: "html" }, { key: "pdf", plugin: "printing" }]);
  expect(fork.list()[0]).not.toHaveProperty("plugin");
  expect(fork.list()[1]?.source).toMatch(/plugin-entry\.test\.ts:\d+$/);
  expect(formats.keys()).toEqual(["html"]);
});

test("each fork builds its own singleton", () => {
  const formats = defineRegistry<unknown>("formats");
  const pool = formats.defineEntry("pool", { singleton: true, create: () => ({}) });
  const [first, second] = [withPlugins(formats, { pool }), withPlugins(formats, { pool })];
  expect(first.create("pool")._unsafeUnwrap()).toBe(first.create("pool")._unsafeUnwrap());
  expect(first.create("pool")._unsafeUnwrap()).not.toBe(second.create("pool")._unsafeUnwrap());
});

test("a CreateError names the plugin", () => {
  const formats = defineRegistry<unknown>("formats");
  const printing = formats.defineEntry("pdf", (): unknown => JSON.parse("{"));
  expect(errorOf(withPlugins(formats, { printing }).create("pdf"))).toMatchObject({
    message: 'Could not create "pdf" from "formats" (plugin "printing")',
    data: { plugin: "printing" },
  });
});

test("a miss has the host's help, in a fork of the fork too", () => {
  const formats = defineRegistry<unknown>("formats");
  formats.register("html", () => "html");
  const fork = withPlugins(formats, {}, "Turn pdf on.");
  expect(errorOf(fork.fork().create("pdf"))).toHaveProperty(
    "help",
    'Turn pdf on. Registered: "html".',
  );
  expect(errorOf(formats.create("pdf"))).toHaveProperty("help", 'Registered: "html".');
});

describe("a key that is taken", () => {
  const owners = {
    "an entry": (formats: Registry<unknown>) => formats.register("pdf", () => "own"),
    "a lazy key": (formats: Registry<unknown>) => formats.lazy("pdf", () => undefined),
    "an alias": (formats: Registry<unknown>) =>
      formats.register("print", { aliases: ["pdf"], create: () => "own" }),
  };

  test.each(Object.entries(owners))("by %s clashes, unless the plugin overrides", (_, take) => {
    const formats = defineRegistry<unknown>("formats");
    take(formats);
    const clashing = withPlugins(formats, { a: formats.defineEntry("pdf", () => "a") });
    expect(errorOf(clashing.create("pdf")).name).toBe("DuplicateKeyError");
    expect(errorOf(clashing.check()).failures).toMatchObject([
      { path: ["pdf"], error: { data: { plugins: ["a"] } } },
    ]);

    const a = formats.defineEntry("pdf", { override: true, aliases: ["p"], create: () => "a" });
    const overriding = withPlugins(formats, { a });
    expect(overriding.check().isOk()).toBe(true);
    expect(["pdf", "p"].map((key) => overriding.create(key)._unsafeUnwrap())).toEqual(["a", "a"]);
  });

  test("by another plugin names both", () => {
    const formats = defineRegistry<unknown>("formats");
    const [b, a] = [formats.defineEntry("pdf", () => "b"), formats.defineEntry("pdf", () => "a")];
    const error = errorOf(withPlugins(formats, { b, a }).create("pdf"));
    expect(error).toMatchObject({ data: { plugins: ["a", "b"] } });
    expect(error.message).toMatch(/:\d+ \(plugin "a"\), .*:\d+ \(plugin "b"\)$/);
    expect(error).toHaveProperty("help", expect.not.stringContaining("reload"));
  });

  test("by the registry's own override stays the registry's, and a second override clashes", () => {
    const formats = defineRegistry<unknown>("formats");
    formats.register("pdf", { override: true, create: () => "own" });
    const a = formats.defineEntry("pdf", () => "a");
    const b = formats.defineEntry("pdf", { override: true, create: () => "b" });
    expect(withPlugins(formats, { a }).create("pdf")._unsafeUnwrap()).toBe("own");
    expect(errorOf(withPlugins(formats, { b }).create("pdf")).name).toBe("DuplicateKeyError");
  });
});
