import { orThrow } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { errorOf } from "../../../test/results.js";
import { defineHost, definePlugin, defineRegistry, pluginRef, standIn } from "../../index.js";

const start = (): void => undefined;

/** A tool with one built-in format, whose plugin `build` gives the fork that it received. */
function defineTool() {
  const formats = defineRegistry<string>("formats");
  formats.register("html", () => "<html>");
  const host = defineHost("site");
  const build = host.register("build", { needs: { formats }, start: ({ needs }) => needs.formats });
  const adding = (key: string) => ({ entries: [formats.defineEntry(key, () => `made ${key}`)] });
  return { formats, host, build, adding };
}

test("prepare, start and app.get share one fork, which the next start does not", async () => {
  const { formats, host, build, adding } = defineTool();
  const pdf = host.register("pdf", adding("pdf"));
  const lint = host.register("lint", {
    needs: { formats, pdf },
    prepare: ({ needs }) => ({ needs }),
    start: ({ prepared }) => prepared.needs,
  });
  const app = orThrow(await host.start());
  const fork = orThrow(app.get(formats));
  expect(fork.list()).toMatchObject([{ key: "html" }, { key: "pdf", plugin: "pdf" }]);
  expect(orThrow(app.get(build))).toBe(fork);
  expect(app.get(lint)).toEqual(ok({ formats: fork }));
  expect(app.get(pdf)).toEqual(ok(undefined));

  const next = orThrow(await host.start({ config: { pdf: false, lint: false } }));
  expect([orThrow(next.get(formats)).keys(), formats.keys()]).toEqual([["html"], ["html"]]);
  expect(fork.create("pdf")).toEqual(ok("made pdf"));
});

test("app.get gives a fork that no plugin needs", async () => {
  const { formats, host, adding } = defineTool();
  host.register("pdf", adding("pdf"));
  const app = orThrow(await host.start({ config: { build: false } }));
  expect(orThrow(app.get(formats)).keys()).toEqual(["html", "pdf"]);
  expect(orThrow(app.get(formats))).toBe(orThrow(app.get(formats)));
});

test("an entry does not wait for its plugin, and a stand-in has none", async () => {
  const { formats, host, build, adding } = defineTool();
  host.register("pdf", {
    ...adding("pdf"),
    needs: { build },
    optional: true,
    start: () => err("No"),
  });
  const epub = host.register("epub", adding("epub"));
  const app = orThrow(await host.start({ replace: [standIn(epub, undefined)] }));
  expect(orThrow(app.get(formats)).keys()).toEqual(["html", "pdf"]);
});

test("only keeps the plugins with entries for a needed registry, and what they need", async () => {
  const { host, build, adding } = defineTool();
  host.register("pdf", { ...adding("pdf"), needs: { fonts: host.register("fonts", { start }) } });
  host.register("dark", {
    entries: [defineRegistry<string>("themes").defineEntry("dark", () => "")],
  });
  expect(orThrow(await host.check({ only: [build] })).sort()).toEqual(["build", "fonts", "pdf"]);
});

test.each(["imported", "registered"])(
  "an %s plugin may have its own copy of the registry",
  async (how) => {
    const { formats, host } = defineTool();
    const copy = defineRegistry<string>("formats");
    const plugin = definePlugin({
      entries: [copy.defineEntry("pdf", () => "made pdf")],
      needs: { copy },
      start: ({ needs }) => needs.copy,
    });
    if (how === "registered") host.register("a", plugin);
    const app = orThrow(await host.start({ plugins: { a: () => plugin }, config: { a: true } }));
    expect(orThrow(app.get(formats)).keys()).toEqual(["html", "pdf"]);
    expect(orThrow(app.get(pluginRef("a")))).toBe(orThrow(app.get(formats)));
  },
);

test("a miss lists the available plugins that are not on", async () => {
  const { formats, host, adding } = defineTool();
  host.register("print", {
    needs: { formats },
    prepare: ({ needs }) => needs.formats.checkConfig({ type: "pdf" }),
    start,
  });
  const plugins = { epub: () => adding("epub"), pdf: () => adding("pdf") };
  expect(errorOf(await host.check({ plugins, config: { epub: true } })).errors).toMatchObject([
    { name: "UnknownKeyError", help: expect.stringContaining('not on: "pdf".') as unknown },
  ]);
});

test("a miss names the plugin that is called like the key, however many are not on", async () => {
  const { formats, host, adding } = defineTool();
  const plugins = Object.fromEntries(
    Array.from("abcdefghijklz", (key) => [key, () => adding(key)]),
  );
  const app = orThrow(await host.start({ plugins, config: { z: false } }));
  expect(errorOf(orThrow(app.get(formats)).create("z"))).toHaveProperty(
    "help",
    expect.stringMatching(/^If the plugin "z" has it, turn that on/),
  );
});

test.each([
  ["hmtl5", { data: { suggestions: ["html5"] } }],
  ["site-html5", { help: expect.stringMatching(/^Name this package as "html5"/) as unknown }],
])("%s in place of a plugin's name is one failure", async (name, error) => {
  const { formats, host, adding } = defineTool();
  host.register("print", {
    needs: { formats, html5: pluginRef("html5") },
    prepare: ({ needs }) => needs.formats.checkConfig({ type: "html5" }),
    start,
  });
  const plugins = { html5: { load: () => adding("html5"), package: "site-html5" } };
  const checked = await host.check({ plugins, config: { [name]: true } });
  expect(errorOf(checked).failures).toMatchObject([{ path: [name], error }]);
});

test("a plugin's name without its scope is one failure, as a name and as a key", async () => {
  const { formats, host, adding } = defineTool();
  host.register("print", {
    needs: { formats },
    prepare: ({ needs }) => needs.formats.checkConfig({ type: "epub" }),
    start,
  });
  const plugins = { "@acme/epub": () => adding("epub") };
  expect(errorOf(await host.check({ plugins, config: { epub: true } })).errors).toMatchObject([
    { help: expect.stringMatching(/^Name this package as "@acme\/epub"/) as unknown },
  ]);
  expect(errorOf(await host.check({ plugins })).errors).toMatchObject([
    { help: expect.stringMatching(/^If the plugin "@acme\/epub" has it/) as unknown },
  ]);
});

describe("a key that is taken", () => {
  test.each([true, false])(
    "is one failure that names the plugins; needed is %j",
    async (isNeeded) => {
      const { formats, host, adding } = defineTool();
      const prepare = vi.fn();
      host.register("print", { needs: { formats }, prepare, start });
      host.register("b", adding("pdf"));
      host.register("a", adding("pdf"));
      host.register("c", adding("html"));
      const checked = await host.check({ config: { build: isNeeded, print: isNeeded } });
      expect(errorOf(checked).failures).toMatchObject([
        { path: ["a"], error: { data: { key: "pdf", plugins: ["a", "b"] } } },
        { path: ["c"], error: { data: { key: "html", plugins: ["c"] } } },
      ]);
      expect(prepare).not.toHaveBeenCalled();
    },
  );

  test("goes to the entry that says override", async () => {
    const { formats, host } = defineTool();
    host.register("a", {
      entries: [formats.defineEntry("html", { override: true, create: () => "mine" })],
    });
    expect(orThrow(orThrow(await host.start()).get(formats)).create("html")).toEqual(ok("mine"));
  });
});

describe("entries", () => {
  test("that holds no entry is ignored, and so is that of a class", async () => {
    const { formats, host, adding } = defineTool();
    const [list, cache] = [
      { entries: ["a"], start },
      { entries: new Map(), start },
    ];
    class Own {
      entries = adding("pdf").entries;
      start = start;
    }
    [list, cache, new Own()].forEach((definition, n) => host.register(`own-${n}`, definition));
    expect(orThrow(orThrow(await host.start()).get(formats)).keys()).toEqual(["html"]);
    expect(() => host.register("a", { entries: [] })).toThrow("start to be a function");
  });

  test("must hold only entries if it holds one, and always in definePlugin", () => {
    const { formats, host, adding } = defineTool();
    const [entry] = adding("pdf").entries;
    const registered = formats.register("csv", () => "");
    expect(() => host.register("a", { entries: [entry, "b"] } as never)).toThrow(
      "entries[1] to be",
    );
    expect(() => host.register("a", { entries: entry, start } as never)).toThrow("to be an array");
    expect(() => definePlugin({ entries: [registered], start } as never)).toThrow("defineEntry");
  });
});
