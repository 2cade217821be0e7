// Runs the projects of the registry's testing page under the real tools, on unpacked tarballs.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../install/project.js";
import { mustRun, root, run, tool, writeFiles } from "../workspace/commands.js";
import { installedFolder } from "./installed.js";

const BORROWED = [
  "neverthrow",
  "import-meta-resolve",
  "semver",
  "vite",
  "vitest",
  "babel-jest",
  "@babel/core",
  "@babel/preset-env",
  "@babel/preset-typescript",
];

const page = readFileSync(join(root, "packages/registry/docs/testing.md"), "utf8");
const blocks = new Map(
  Array.from(page.matchAll(/^```[jt]s\n\/\/ (.*)\n([^]*?)^```$/gm), ([, title, code]) => [
    title,
    code,
  ]),
);
const scratch = scratchFolder();

// The files that the page describes in words.
const DB = `import { host } from "../shop.js";
host.register("db", { start: () => ({ query: (table: string) => [\`all \${table}\`] }) });`;

const DEADLINE_TEST = `import { defineHost } from "@muster/registry";
import { formatError } from "@muster/result";
import { expect, test, vi } from "vitest";
const host = defineHost("slow");
host.register("search", { start: () => new Promise(() => {}) });
test("gives up on a plugin that hangs", async () => {
${block("deadline.test.js, inside a test")}
});`;

const JEST_SPEC = `const { findModules } = require("@muster/registry/node");
const { orThrow } = require("@muster/result");
const { host, orders } = require("./shop.js");
const modules = orThrow(findModules({ paths: ["./plugins"], from: __dirname, load: require }));
test("lists the orders", async () => {
  const app = orThrow(await host.start({ modules }));
  expect(orThrow(app.get(orders)).list()).toEqual(["all orders"]);
  await app.stop();
  orThrow(await app.done);
});`;

const VITE_ENTRY = `import { findModules } from "@muster/registry/node";
import { orThrow } from "@muster/result";
import { host, orders } from "./shop.js";
const load = (path) => import(/* @vite-ignore */ path);
export async function render() {
  const modules = orThrow(findModules({ paths: ["./plugins"], from: import.meta.url, load }));
  const app = orThrow(await host.start({ modules }));
  const page = orThrow(app.get(orders)).list().join();
  orThrow(await app.stop());
  return page;
}`;

function block(title: string): string {
  const code = blocks.get(title);
  if (code === undefined) throw new Error(`The page has no block that begins with // ${title}`);
  return code;
}

/** `code` with one part replaced, which must be there. */
function edit(code: string, part: string | RegExp, replacement: string): string {
  expect(code).toMatch(part);
  return code.replace(part, replacement);
}

/** A project with the page's host and plugins, and these further files. */
function createShop(name: string, files: Record<string, string | object>): string {
  const shared = ["shop.ts", "plugins/orders.js"];
  writeFiles(join(scratch, name), {
    "package.json": { type: "module" },
    ...Object.fromEntries(shared.map((file) => [file, block(file)])),
    "plugins/db.ts": DB,
    ...files,
  });
  return join(scratch, name);
}

beforeAll(() => {
  // Real folders under node_modules, which the tools leave to Node as they would a user's.
  for (const name of ["result", "registry"]) {
    const folder = join(scratch, "node_modules/@muster", name);
    mkdirSync(folder, { recursive: true });
    const flags = [`--workspace=@muster/${name}`, `--pack-destination=${folder}`, "--silent"];
    const tarball = mustRun(root, "npm", "pack", ...flags).trim();
    mustRun(folder, "tar", "--extract", "--strip-components=1", `--file=${tarball}`);
  }
  for (const name of BORROWED) {
    const link = join(scratch, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(installedFolder(name), link);
  }
});

describe("vitest", () => {
  const vitest = (folder: string) => run(folder, tool("vitest"), "run", "--maxWorkers=1");
  const withoutLoad = (): string => edit(block("shop.test.js"), ", load }", " }");

  test("loads .ts and .js plugins, and moves a deadline with a fake clock", () => {
    const files = { "shop.test.js": block("shop.test.js"), "deadline.test.js": DEADLINE_TEST };
    expect(vitest(createShop("vitest", files))).toEqual({
      status: 0,
      output: expect.stringMatching(/Tests {2}2 passed/),
    });
  });

  test("without load, plugins that find a second host fail the start, with the cure", () => {
    const folder = join(scratch, "vitest-second-copy");
    writeFiles(folder, {
      "package.json": { type: "module" },
      "shop.js": block("shop.ts").replace(/<.*>/g, ""),
      "plugins/orders.js": block("plugins/orders.js"),
      "shop.test.js": withoutLoad(),
    });
    expect(vitest(folder)).toEqual({
      status: 1,
      output: expect.stringMatching(/orders\.js" registered with a second copy of the host/),
    });
  });

  test.skipIf("typescript" in process.features)("without load, TypeScript gets the cure", () => {
    const body = `test("advice", async () => {
      const { error } = await host.start({ modules });
      expect(error.errors.map(({ help }) => help.includes("load: (path) => import(path)"))).toEqual([true, true]);
    });`;
    const files = { "shop.test.js": edit(withoutLoad(), /^test\([^]*/m, body) };
    expect(vitest(createShop("vitest-typescript", files))).toMatchObject({ status: 0 });
  });
});

describe("jest in CommonJS mode", () => {
  function jest(name: string, spec: string): ReturnType<typeof run> {
    const config = block("jest.config.cjs");
    const files = { "package.json": {}, "jest.config.cjs": config, "shop.spec.js": spec };
    const cache = `--cacheDirectory=${join(scratch, "jest-cache")}`;
    return run(
      createShop(name, files),
      tool("jest", "tools/ecosystem"),
      "--runInBand",
      "--no-watchman",
      cache,
    );
  }

  test("loads .ts and .js plugins", () => {
    expect(jest("jest", JEST_SPEC)).toEqual({
      status: 0,
      output: expect.stringMatching(/Tests: +1 passed/),
    });
  });

  test("without load, gets the cure", () => {
    const body = `test("advice", async () => {
      const { error } = await host.start({ modules });
      expect(error.errors.map(({ help }) => help)).toEqual(Array(2).fill(expect.stringContaining("load: require")));
    });`;
    const spec = edit(edit(JEST_SPEC, ", load: require", ""), /^test\([^]*/m, body);
    expect(jest("jest-without", spec)).toMatchObject({ status: 0 });
  });
});

describe("a Vite dev server", () => {
  /** Asks for the page, then again after an edit of each plugin, one of which moves its line. */
  const DRIVER = `
    import { readFileSync, writeFileSync } from "node:fs";
    import { resolve } from "node:path";
    import { setTimeout as sleep } from "node:timers/promises";
    import { formatError } from "@muster/result";
    import { createServer } from "vite";
    const vite = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false } });
    const ask = async () => (await vite.ssrLoadModule("/entry.js")).render().catch(formatError);
    const pages = [await ask()];
    for (const [file, from, to] of [["db.ts", "all ", "new "], ["orders.js", 'query("orders")', 'query("carts")']]) {
      const path = resolve("plugins", file);
      const edited = "\\n" + readFileSync(path, "utf8").replace(from, to);
      const { moduleGraph } = vite.environments.ssr;
      // Saved again until Vite has noticed, since its watcher may still be starting.
      while ([...moduleGraph.getModulesByFile(path)].some((module) => module.transformResult)) {
        writeFileSync(path, edited);
        await sleep(200);
      }
      pages.push(await ask());
    }
    await vite.close();
    console.log(JSON.stringify(pages));`;

  function pagesOf(name: string, shop: string): unknown {
    const files = { "shop.ts": shop, "entry.js": VITE_ENTRY, "driver.js": DRIVER };
    return JSON.parse(mustRun(createShop(name, files), process.execPath, "driver.js"));
  }

  test("answers with the new code of an edited plugin", () => {
    const definition = block("shop.ts, in place of its definition above");
    const shop = edit(block("shop.ts"), /^export const host.*\n/m, definition);
    expect(pagesOf("vite", shop)).toEqual(["all orders", "new orders", "new carts"]);
  });

  test("without reload, says that the file may have run twice", () => {
    const advice: unknown = expect.stringMatching(/may have run twice.*`reload: true`/);
    expect(pagesOf("vite-without", block("shop.ts"))).toEqual(["all orders", advice, advice]);
  });
});
