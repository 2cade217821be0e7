import { orThrow } from "@muster/result";
import { describe, expect, test, vi } from "vitest";
import { Project } from "../../test/project.js";
import { errorOf } from "../../test/results.js";
import { findModules } from "./find-modules.js";
import { findPlugins, type FindPluginsOptions } from "./find-plugins.js";

/** A project that depends on these packages, each given as its `package.json` or the text of one. */
function projectWith(packages: Record<string, object | string>): Project {
  const dependencies = Object.fromEntries(Object.keys(packages).map((name) => [name, "*"]));
  const project = new Project({ "package.json": JSON.stringify({ dependencies }) });
  for (const [name, manifest] of Object.entries(packages)) {
    const text = typeof manifest === "string" ? manifest : JSON.stringify({ name, ...manifest });
    project.write({ [`node_modules/${name}/package.json`]: text });
  }
  return project;
}

function packagesByName(options: FindPluginsOptions): Record<string, string | undefined> {
  const plugins = Object.entries(orThrow(findPlugins(options)));
  return Object.fromEntries(plugins.map(([name, plugin]) => [name, plugin.package]));
}

describe("a plugin's name", () => {
  const installed = { "site-plugin-pdf": {}, "@acme/site-plugin-epub": {}, "@site/plugin-toc": {} };

  test.each([
    [["site-plugin-*"], { pdf: "site-plugin-pdf" }],
    [["@*/site-plugin-*"], { "@acme/epub": "@acme/site-plugin-epub" }],
    [["@site/plugin-*"], { toc: "@site/plugin-toc" }],
    [["site-plugin-*", "site-plugin-pdf"], { "site-plugin-pdf": "site-plugin-pdf" }],
    [["site-plugin-pdf", "site-plugin-*"], { "site-plugin-pdf": "site-plugin-pdf" }],
    [["site-*", "site-plugin-*"], { "plugin-pdf": "site-plugin-pdf" }],
    [["site-plugin-pdf*"], { "site-plugin-pdf": "site-plugin-pdf" }],
  ])("under %j is as in %j", (packages, expected) => {
    expect(packagesByName({ packages, from: projectWith(installed).folder })).toEqual(expected);
  });

  test("for a file is its stem, or the folder of an index", () => {
    const { folder } = new Project({ "local/toc.js": "", "local/pdf/index.ts": "" });
    expect(Object.keys(packagesByName({ paths: ["local"], from: folder }))).toEqual(["pdf", "toc"]);
  });

  test("that two packages share fails only when it is loaded, and runs neither", async () => {
    const { folder } = projectWith({ "site-plugin-toc": {}, "@site/plugin-toc": {} });
    const load = vi.fn();
    const packages = ["site-plugin-*", "@site/plugin-*"];
    const { toc } = orThrow(findPlugins({ packages, from: folder, load }));
    await expect(toc?.load()).rejects.toThrow('"@site/plugin-toc" and "site-plugin-toc" have the');
    expect(load).not.toHaveBeenCalled();
  });
});

test("a plugin has its manifest, and is not imported", () => {
  const manifest = { version: "1.2.0", description: "Writes PDF", site: { commands: ["print"] } };
  const { folder } = projectWith({ "site-plugin-pdf": manifest });
  const load = vi.fn();
  expect(orThrow(findPlugins({ packages: ["site-plugin-*"], from: folder, load }))).toEqual({
    pdf: {
      load: expect.any(Function) as unknown,
      package: "site-plugin-pdf",
      version: "1.2.0",
      description: "Writes PDF",
      manifest: { name: "site-plugin-pdf", ...manifest },
    },
  });
  expect(load).not.toHaveBeenCalled();
});

test("a package that is broken or absent is listed, and breaks nothing", () => {
  const { folder } = projectWith({ "p-text": "{", "p-null": "null", "p-odd": { version: 1 } });
  const plugins = orThrow(findPlugins({ packages: ["p-*", "absent"], from: folder }));
  expect(Object.keys(plugins)).toEqual(["absent", "null", "odd", "text"]);
  expect(Object.values(plugins).flatMap(({ version }) => version ?? [])).toEqual([]);
});

test("with no package.json a pattern matches nothing, where findModules fails", () => {
  const options = { packages: ["site-plugin-*"], from: "/muster-no-such-folder" };
  expect(orThrow(findPlugins(options))).toEqual({});
  expect(errorOf(findModules(options)).errors).toMatchObject([{ data: { reason: "not-found" } }]);
});

describe.each([findModules, findPlugins])("$name", (find) => {
  const count = (options: FindPluginsOptions) => Object.keys(find(options)._unsafeUnwrap()).length;

  test("matches any scope, and no package without one", () => {
    const { folder } = projectWith({ "@a/p-x": {}, "@b/p-y": {}, "@b/other": {}, "p-z": {} });
    expect(count({ packages: ["@*/p-*"], from: folder })).toBe(2);
  });

  test.each(["*-plugin", "p-*-x", "p-**", "@a*/p-*", "@*/p", "*/p-*"])("refuses %s", (pattern) => {
    const found = find({ packages: [pattern], from: new Project().folder });
    expect(errorOf(found).errors).toMatchObject([
      { data: { module: pattern }, help: expect.stringContaining("ends in *") },
    ]);
  });

  test.each([
    [{ type: "module" }, 1],
    [{ type: "module", dependencies: {} }, 1],
    [{ name: "inner" }, 0],
    [{ devDependencies: { other: "1" } }, 0],
  ])("under a dist/package.json of %j finds %i", (manifest, expected) => {
    const project = projectWith({ "p-x": {} });
    project.write({ "dist/package.json": JSON.stringify(manifest) });
    expect(count({ packages: ["p-*"], from: project.path("dist") })).toBe(expected);
  });
});

describe("peer", () => {
  function loadFor(range: unknown, version: string) {
    const { folder } = projectWith({ "p-x": { peerDependencies: { site: range, other: "0" } } });
    const load = vi.fn(() => "imported");
    const peer = { name: "site", version };
    const { x } = orThrow(findPlugins({ packages: ["p-*"], from: folder, load, peer }));
    return { loading: x?.load(), load };
  }

  test.each([
    ["^2.0.0", "2.3.1"],
    ["^1 || ^2", "2.0.0"],
    ["^2.0.0", "2.0.0-beta.1"],
    ["2.0.0-beta.1", "2.0.0-beta.1"],
    ["*", "2.0.0-beta.1"],
    ["workspace:^", "2.0.0"],
    ["file:../site", "2.0.0"],
    [undefined, "2.0.0"],
    [1, "2.0.0"],
  ])("%s lets %s load", async (range, version) => {
    expect(await loadFor(range, version).loading).toBe("imported");
  });

  test.each([
    ["^1.0.0", "2.0.0"],
    ["^1.0.0", "2.0.0-beta.1"],
    [">=2.1", "2.0.9"],
    ["^2.10.0", "2.9.0"],
    ["^2.1.5", "2.1.4"],
    ["^0.1.0", "0.2.0"],
  ])("%s refuses %s before any code runs", async (range, version) => {
    const { loading, load } = loadFor(range, version);
    await expect(loading).rejects.toMatchObject({
      data: { module: "p-x", reason: "incompatible" },
      message: `Module "p-x" is incompatible: it needs site ${range}, and this is ${version}`,
    });
    expect(load).not.toHaveBeenCalled();
  });
});

test.each<[unknown, string]>([
  [{ package: ["a"] }, 'Did you mean "packages"?'],
  [{ peer: "site" }, "to be an object"],
  [{ peer: { name: "site" } }, "peer.version"],
  [{ peer: { name: "site", version: "^2.0.0" } }, "a version such as 2.1.0"],
])("throws at once for %j", (options, message) => {
  expect(() => findPlugins(options as never)).toThrow(message);
});
