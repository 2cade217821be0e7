import { formatError, orThrow } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { errorOf, placesOf } from "../../../test/results.js";
import {
  defineHost,
  definePlugin,
  defineRegistry,
  envLayer,
  namedLayer,
  pluginRef,
  standIn,
  type CheckOptions,
} from "../../index.js";

const start = (): string => "started";
const exporting = (definition: unknown) => vi.fn(() => Promise.resolve({ default: definition }));
const broken = (): Promise<never> => Promise.reject(new Error("Broken"));
const WITHOUT_DEFAULT = "data:text/javascript,export const pdf = 1";
const pdfRef = pluginRef("pdf");
const pdf = definePlugin({
  options: z.strictObject({ pageSize: z.number().default(4) }).prefault({}),
  start: ({ options }) => options.pageSize,
});

describe("an available plugin", () => {
  test.each<[string, CheckOptions["config"], boolean]>([
    ["no config", undefined, false],
    ["true", { pdf: true }, true],
    ["an empty object", { pdf: {} }, true],
    ["options", namedLayer("file", { pdf: { pageSize: 5 } }), true],
    ["false", { pdf: false }, false],
    ["false in a later layer", [{ pdf: {} }, envLayer("S", { S__PDF: "false" })], false],
    ["a variable of its own", envLayer("S", { S__PDF: "true" }), true],
    ["only a variable for an option", envLayer("S", { S__PDF__PAGE_SIZE: "5" }), false],
  ])("is imported only if the config turns it on: %s", async (_, config, isOn) => {
    const load = exporting(pdf);
    const checked = await defineHost("site").check({ plugins: { pdf: load }, config });
    expect(checked).toEqual(ok(isOn ? ["pdf"] : []));
    expect(load).toHaveBeenCalledTimes(Number(isOn));
  });

  test("gets variables by its own schema, under a scoped name too", async () => {
    const env = envLayer("S", { S__ACME_PDF: "true", S__ACME_PDF__PAGE_SIZE: "5" });
    const plugins = { "@acme/pdf": { load: exporting(pdf), package: "@acme/site-pdf" } };
    const app = orThrow(await defineHost("site").start({ plugins, config: env }));
    expect(app.get(pluginRef("@acme/pdf"))).toEqual(ok(5));
    expect(app.plugins).toMatchObject([{ name: "@acme/pdf", source: "@acme/site-pdf" }]);
  });

  test("belongs to one start, and leaves the host as it was", async () => {
    const host = defineHost("site");
    const plugins = { pdf: exporting(pdf) };
    const [on, off] = await Promise.all([
      host.start({ plugins, config: { pdf: true } }),
      host.start({ plugins }),
    ]);
    expect(orThrow(on).get(pdfRef)).toEqual(ok(4));
    expect(errorOf(orThrow(off).get(pdfRef)).help).toContain("Add it to the config");
    expect(host.list()).toEqual([]);
    expect(placesOf(await host.check({ config: { pdf: true } }))).toEqual(["pdf UnknownKeyError"]);
  });

  test.each([
    [undefined, "Add it to the config"],
    [{ pdf: false }, "turns it off"],
  ])("is not turned on by a need, with the config %j", async (config, help) => {
    const host = defineHost("site");
    host.register("print", { needs: { pdf: pdfRef }, start });
    const plugins = { pdf: exporting(pdf) };
    expect(errorOf(await host.check({ plugins, config })).errors).toMatchObject([
      { name: "MissingPluginError", help: expect.stringContaining(help) as unknown },
    ]);
    expect(plugins.pdf).not.toHaveBeenCalled();
  });

  test("gives way to a registered plugin and to a stand-in", async () => {
    const host = defineHost("site");
    const toc = host.register("toc", { start });
    const load = exporting(pdf);
    const options = { plugins: { toc: load, pdf: load }, config: { toc: true, pdf: true } };
    const app = orThrow(await host.start({ ...options, replace: [standIn(pdfRef, "fake")] }));
    expect([app.get(toc), app.get(pdfRef)]).toEqual([ok("started"), ok("fake")]);
    expect(load).not.toHaveBeenCalled();
  });

  test("is suggested for a misspelt name, as a registered one is", async () => {
    const host = defineHost("site");
    host.register("pdf1", { start });
    const checked = await host.check({ plugins: { pdf2: broken }, config: { pdf3: true } });
    expect(errorOf(checked).errors).toMatchObject([{ data: { suggestions: ["pdf1", "pdf2"] } }]);
  });

  test("is not imported once the signal has fired", async () => {
    const plugins = { pdf: exporting(pdf) };
    const options = { plugins, config: { pdf: true }, signal: AbortSignal.abort() };
    expect(placesOf(await defineHost("site").check(options))).toEqual(["AbortError"]);
    expect(plugins.pdf).not.toHaveBeenCalled();
  });

  test.each<[string, unknown]>([
    ["ESM", { default: pdf }],
    ["required CommonJS", pdf],
    ["imported CommonJS that was compiled", { default: { __esModule: true, default: pdf } }],
  ])("may be %s", async (_, loaded) => {
    const options = { plugins: { pdf: () => loaded }, config: { pdf: true } };
    expect(await defineHost("site").check(options)).toEqual(ok(["pdf"]));
  });
});

describe("a broken plugin", () => {
  test.each<[string, string, () => unknown]>([
    ["failed", "failed to load", broken],
    ["failed", "failed to load", () => err("No")],
    ["timeout", "in time", () => new Promise(() => undefined)],
    ["not-a-plugin", "its default export is a function", exporting(() => pdf)],
    ["not-a-plugin", 'is an object with "name", "setup"', exporting({ name: "a", setup: start })],
    ["not-a-plugin", "its default export is undefined", () => undefined],
    ["not-a-plugin", 'no default export, only "pdf"', () => import(WITHOUT_DEFAULT)],
  ])("is one failure: %s, %s", async (reason, text, load) => {
    const formats = defineRegistry<string>("formats");
    const host = defineHost("site");
    const prepare = vi.fn();
    host.register("print", { needs: { pdf: pdfRef }, start });
    host.register("build", { needs: { formats }, prepare, start });
    const config = [{ pdf: { pageSize: "big" } }, envLayer("S", { S__PDF__A____B: "1" })];
    const options = {
      plugins: { pdf: load },
      config,
      timeoutMs: reason === "timeout" ? 0 : Infinity,
    };
    expect(errorOf(await host.start({ ...options, strict: true })).failures).toMatchObject([
      {
        path: ["pdf"],
        error: { data: { reason }, message: expect.stringContaining(text) as unknown },
      },
    ]);
    expect(prepare).not.toHaveBeenCalled();
  });

  test.each([
    ["D__PDF", envLayer("D", { D__PDF: "true", D__PDF__PAGE_SIZE: "5" })],
    ["flags", [namedLayer("flags", { pdf: {} }), envLayer("D", { D__PDF__PAGE_SIZE: "5" })]],
  ])("says that %s names it, and what to do", async (source, config) => {
    const checked = await defineHost("site").check({ plugins: { pdf: broken }, config });
    const help = expect.stringContaining("take it out of the config") as unknown;
    expect(errorOf(checked).failures).toMatchObject([
      { source, error: { help, cause: { message: "Broken" } } },
    ]);
  });

  test("hides no mistake of another plugin", async () => {
    const host = defineHost("site");
    const formats = defineRegistry<string>("formats");
    host.register("build", { needs: { formats }, options: z.string(), prepare: start, start });
    host.register("lint", { prepare: () => err("No rules"), start });
    const plugins = { epub: broken, pdf: exporting(pdf) };
    const config = { build: 1, epub: true, pdf: { pageSize: "big" } };
    expect(placesOf(await host.check({ plugins, config }))).toEqual([
      "build ValidationError",
      "epub LoadError",
      "lint UnexpectedError",
      "pdf.pageSize ValidationError",
    ]);
  });

  test("that is a definition with a mistake says which", async () => {
    const plugins = { pdf: exporting({ needs: { db: "db" }, start }) };
    const checked = await defineHost("site").check({ plugins, config: { pdf: true } });
    expect(formatError(errorOf(checked))).toContain("Expected needs.db to be");
  });

  test.each(["myToc", "./plugins/myToc.js", "./plugins/myToc/index.js"])(
    "in modules, as %s, is one failure too",
    async (module) => {
      const host = defineHost("site");
      host.register("index", { needs: { toc: pluginRef("myToc") }, start });
      const config = [{ myToc: { depth: 3 } }, envLayer("S", { S__MY_TOC__DEPTH: "2" })];
      const checked = await host.check({ modules: { [module]: broken }, config, strict: true });
      expect(placesOf(checked)).toEqual([`${module} LoadError`]);
    },
  );
});

describe("a module that exports a plugin", () => {
  test("is warned of if it registers nothing", async () => {
    const onWarning = vi.fn();
    const modules = { "./pdf.js": exporting(pdf) };
    expect(await defineHost("site").check({ modules, onWarning })).toEqual(ok([]));
    expect(onWarning.mock.calls).toMatchObject([
      [{ path: ["./pdf.js"], error: { help: expect.stringContaining("`plugins`") as unknown } }],
    ]);
  });

  test("is not warned of if the plugin is used, or the export is something else", async () => {
    const host = defineHost("site");
    host.register("print", { ...pdf, optional: true });
    const modules = {
      "./pdf.js": exporting(pdf),
      "./listed.js": exporting(definePlugin({ start })),
      "./server.js": exporting({ start }),
    };
    const checked = await host.check({ modules, plugins: { listed: broken }, strict: true });
    expect(checked).toEqual(ok(["print"]));
  });
});

test.each([[ok({})], [[broken]], [{ pdf: "site-pdf" }], [{ pdf: { package: "site-pdf" } }]])(
  "plugins of %j throws at once",
  (plugins) => {
    expect(() => defineHost("site").check({ plugins: plugins as never })).toThrow(
      /^Expected plugins/,
    );
  },
);
