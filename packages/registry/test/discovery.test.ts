import { expect, onTestFinished, test, vi } from "vitest";
import { cardFile, CARDS, Project } from "./project.js";

const PRELUDE = `
  import { loadModules } from "@muster/registry";
  import { findModules } from "@muster/registry/node";
  import { orThrow } from "@muster/result";
  import { cards } from "./cards.js";
  const find = (options) => orThrow(findModules({ from: import.meta.url, ...options }));
  const print = (value) => console.log(JSON.stringify(value));
  const failuresOf = (loaded) => loaded.error.errors.map(({ data, cause, help }) =>
    ({ ...data, cause: cause?.code ?? cause?.name, help }));`;

test("500 plugin files load eagerly, or lazily with exactly one imported", () => {
  const keys = Array.from({ length: 500 }, (_, n) => `card-${n}`);
  const project = new Project({
    "cards.js": CARDS,
    ...Object.fromEntries(
      keys.map((key) => [`plugins/${key}.js`, `${cardFile(key)}\nimported.push("${key}");`]),
    ),
    "main.js": `${PRELUDE}
      globalThis.imported = [];
      const modules = find({ paths: ["plugins"] });
      if (process.argv[2] === "lazy") cards.lazy(modules);
      else orThrow(await loadModules(modules, { timeoutMs: Infinity }));
      const made = orThrow(await cards.createAsync("card-42"));
      const { source } = cards.list().find(({ key }) => key === "card-42");
      print({ made, source, keys: cards.keys(), imported: imported.sort() });`,
  });
  const expected = {
    made: "made card-42",
    source: project.path("plugins/card-42.js:2"),
    keys: keys.toSorted(),
  };
  expect(project.json("main.js", "eager")).toEqual({ ...expected, imported: expected.keys });
  expect(project.json("main.js", "lazy")).toEqual({ ...expected, imported: ["card-42"] });
});

test("one report names every broken file, and the good ones work", () => {
  const project = new Project({
    "cards.js": CARDS,
    "plugins/a good #1 100%.js": cardFile("a"),
    "plugins/hangs.js": "await new Promise(() => {});",
    "plugins/missing.js": 'import "not-installed";',
    "plugins/syntax.js": "export const = 1;",
    "plugins/throws.cjs": 'throw new RangeError("no");',
    "plugins/throws.js": 'throw new RangeError("no");',
    "plugins/z.js": cardFile("z"),
    // Everything that can end has ended before the short deadline is set, however slow the machine.
    "main.js": `${PRELUDE}
      const modules = find({ paths: ["plugins"] });
      const { "./plugins/hangs.js": hangs, ...ending } = modules;
      await loadModules(ending, { timeoutMs: Infinity });
      const failures = failuresOf(await loadModules(modules, { timeoutMs: 500 }));
      print({ failures, made: cards.keys().map((key) => orThrow(cards.create(key))) });`,
  });
  expect(project.json("main.js")).toMatchObject({
    failures: [
      { module: "./plugins/hangs.js", reason: "timeout", help: expect.stringContaining("await") },
      { module: "./plugins/missing.js", reason: "failed", cause: "ERR_MODULE_NOT_FOUND" },
      { module: "./plugins/syntax.js", reason: "failed", cause: "SyntaxError" },
      { module: "./plugins/throws.cjs", reason: "failed", cause: "RangeError" },
      { module: "./plugins/throws.js", reason: "failed", cause: "RangeError" },
    ],
    made: ["made a", "made z"],
  });
});

test("ESM-only, CJS and linked packages resolve from another folder, in both builds", () => {
  const announce = (name: string) => `globalThis.loaded.push("${name}");`;
  const manifest = (fields: object) => JSON.stringify({ type: "module", ...fields });
  const body = `
    globalThis.loaded = [];
    const packages = ["card-*", "card-esm/extra", "@acme/absent/sub", "broken", "no-main"];
    loadModules(findModules({ packages, from: "site/src" }).value).then(({ error }) => {
      const failures = error.errors.map(({ data, help }) => ({ ...data, help }));
      console.log(JSON.stringify({ loaded: loaded.sort(), failures }));
    });`;
  const store = "site/node_modules/.pnpm/card-linked@1/node_modules";
  const project = new Project({
    "site/package.json": manifest({
      dependencies: { "card-esm": "1", "card-cjs": "1", "card-linked": "1" },
    }),
    "site/src/.keep": "",
    "site/node_modules/card-esm/package.json": manifest({
      exports: { ".": { import: "./main.js" }, "./extra": "./extra.js" },
    }),
    "site/node_modules/card-esm/main.js": `await 0; ${announce("esm")}`,
    "site/node_modules/card-esm/extra.js": announce("extra"),
    "site/node_modules/card-cjs/package.json": '{ "main": "lib/main" }',
    "site/node_modules/card-cjs/lib/main.js": `exports.a = 1; ${announce("cjs")}`,
    [`${store}/card-linked/package.json`]: manifest({ exports: "./main.js" }),
    [`${store}/card-linked/main.js`]: `import "sibling"; ${announce("linked")}`,
    [`${store}/sibling/package.json`]: manifest({ exports: "./main.js" }),
    [`${store}/sibling/main.js`]: "",
    "site/node_modules/broken/package.json": manifest({ exports: "./main.js" }),
    "site/node_modules/broken/main.js": 'import "its-own-dependency";',
    "site/node_modules/no-main/package.json": manifest({ exports: "./not-built.js" }),
    "main.js": `import { loadModules } from "@muster/registry";
      import { findModules } from "@muster/registry/node"; ${body}`,
    "main.cjs": `const { loadModules } = require("@muster/registry");
      const { findModules } = require("@muster/registry/node"); ${body}`,
  });
  project.link("site/node_modules/card-linked", project.path(`${store}/card-linked`));
  for (const main of ["main.js", "main.cjs"]) {
    expect(project.json(main)).toEqual({
      loaded: ["cjs", "esm", "extra", "linked"],
      failures: [
        {
          module: "@acme/absent/sub",
          reason: "not-found",
          help: expect.stringMatching(/npm install @acme\/absent$/),
        },
        { module: "broken", reason: "failed" },
        { module: "no-main", reason: "failed" },
      ],
    });
  }
});

test.skipIf("typescript" in process.features)("a runtime without TypeScript gets advice", () => {
  const project = new Project({
    "cards.js": CARDS,
    "plugins/a.ts": "",
    "main.js": `${PRELUDE} print(failuresOf(await loadModules(find({ paths: ["plugins"] }))));`,
  });
  expect(project.json("main.js")).toMatchObject([{ help: expect.stringContaining("tsx") }]);
});

test("a package resolves to the file that an import would give, under any conditions", () => {
  const project = new Project({
    "node_modules/dual/package.json": JSON.stringify({
      exports: { custom: "./custom.mjs", "module-sync": "./sync.mjs", default: "./main.cjs" },
    }),
    "node_modules/dual/custom.mjs": "",
    "node_modules/dual/sync.mjs": "",
    "node_modules/dual/main.cjs": "",
    "main.js": `import { findModules } from "@muster/registry/node";
      const found = await findModules({ packages: ["dual"] }).value.dual();
      console.log(found === (await import("dual")));`,
  });
  expect([project.json("main.js"), project.json("-C", "custom", "main.js")]).toEqual([true, true]);
});

test.each([
  ['"--conditions=dev"', "dev"],
  ['--conditions="dev"', "dev"],
  ['"-C"  "dev"', "dev"],
  [String.raw`--conditions "a \"b\""`, "spaced"],
  ['--title="x --conditions=dev"', "plain"],
])("NODE_OPTIONS=%s is read as Node reads it", (options, expected) => {
  const files = { dev: "./dev.mjs", 'a "b"': "./spaced.mjs", default: "./plain.mjs" };
  const project = new Project({
    "node_modules/dual/package.json": JSON.stringify({ exports: files }),
    "node_modules/dual/dev.mjs": 'export default "dev"',
    "node_modules/dual/spaced.mjs": 'export default "spaced"',
    "node_modules/dual/plain.mjs": 'export default "plain"',
    "main.js": `import { findModules } from "@muster/registry/node";
      const both = [await findModules({ packages: ["dual"] }).value.dual(), await import("dual")];
      console.log(JSON.stringify(both.map((module) => module.default)));`,
  });
  vi.stubEnv("NODE_OPTIONS", options);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(project.json("main.js")).toEqual([expected, expected]);
});

test("a plugin's package loads the file that an import would give, whatever its manifest", () => {
  const manifests = {
    text: { exports: "./a.js" },
    conditions: { exports: { types: "./none.d.ts", require: "./b.js", import: "./a.js" } },
    nested: {
      exports: { ".": { node: { browser: "./b.js" }, default: "./a.js" }, "./b": "./b.js" },
    },
    custom: { exports: { custom: "./b.js", default: "./a.js" } },
    list: { exports: [{ browser: "./b.js" }, "./a.js"] },
    hidden: { exports: { import: null, default: "./a.js" } },
    outside: { exports: "./../text/a.js" },
    main: { main: "b.js" },
    stem: { main: "a" },
    bare: {},
  };
  const project = new Project({
    "main.js": `import { findPlugins } from "@muster/registry/node";
      const plugins = findPlugins({ packages: ${JSON.stringify(Object.keys(manifests))} }).value;
      const fileOf = (loading) => loading.then((module) => module.default, (error) => error.code);
      const all = (load) => Promise.all(Object.keys(plugins).map((name) => fileOf(load(name))));
      console.log(JSON.stringify([await all((name) => plugins[name].load()), await all((name) => import(name))]));`,
  });
  for (const [name, manifest] of Object.entries(manifests)) {
    project.write({ [`node_modules/${name}/package.json`]: JSON.stringify(manifest) });
    for (const file of ["a.js", "b.js", "index.js"]) {
      project.write({ [`node_modules/${name}/${file}`]: "module.exports = __filename;" });
    }
  }
  const [ours, nodes] = project.json("-C", "custom", "--no-deprecation", "main.js") as string[][];
  expect(ours).toEqual(nodes);
  expect(ours).toContain(project.path("node_modules/custom/b.js"));
});
