// Builds and packs the tool of the guide "A tool with plugins", and four plugins for it.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { filesOf } from "../docs/examples.js";
import { mustRun, root, tool, writeFiles } from "../workspace/commands.js";

/** The files that the guide shows. */
export const GUIDE = filesOf(readFileSync(join(root, "packages/registry/docs/plugins.md"), "utf8"));

/** `file:` specifiers of tarballs, by package name. */
export type Tarballs = Record<string, string>;

/** Packed from the repository's own install, so that no package manager needs the network. */
const OUTSIDE = ["neverthrow", "zod", "yaml", "semver", "import-meta-resolve"];

const compilerOptions = {
  strict: true,
  declaration: true,
  skipLibCheck: true,
  target: "es2022",
  module: "nodenext",
  rootDir: "src",
  outDir: "dist",
};

/** More of what a plugin's author may export. Each needs types from a package that pnpm hides. */
const MORE_EXPORTS = `
import { definePlugin, filters, formats, type Host } from "docsmith";
import { z } from "zod";
export const entry = formats.defineEntry("text", () => ({ file: "a.txt", render: String }));
export const definition = definePlugin({
  options: z.object({ output: z.unknown() }),
  needs: { formats },
  extends: { filters },
  prepare: ({ options, needs }) => needs.formats.checkConfig(options.output),
  start: ({ options, needs }) => needs.formats.fromConfigAsync(options.output),
});
export const handleOn = (host: Host) => host.register("text", definition);`;

/** It has no dependency: Muster and its own copy of the contract are bundled into it. */
const EPUB = `
import { definePlugin, defineRegistry, extensionPoint } from "@muster/registry";
console.log("epub was imported");
const formats = defineRegistry("docsmith.formats");
export default definePlugin({
  entries: [formats.defineEntry("epub", () => ({ file: "index.epub", render: (text) => text }))],
  extends: { filters: extensionPoint("docsmith.filters") },
  start: ({ extend }) => extend.filters((text) => text.toUpperCase()),
});`;

function packAll(scratch: string, folders: string[]): Tarballs {
  const args = ["pack", "--json", "--ignore-scripts", "--loglevel=error", ...folders];
  const packed = JSON.parse(mustRun(scratch, "npm", ...args)) as {
    name: string;
    filename: string;
  }[];
  return Object.fromEntries(
    packed.map(({ name, filename }) => [name, `file:${join(scratch, filename)}`]),
  );
}

function copyOutside(folder: string, name: string): string {
  const copy = join(folder, name);
  cpSync(join(root, "node_modules", name), copy, { recursive: true });
  const manifest = JSON.parse(readFileSync(join(copy, "package.json"), "utf8")) as object;
  writeFiles(copy, { "package.json": { ...manifest, optionalDependencies: {}, scripts: {} } });
  return copy;
}

/** The tarballs of the tool and of all that it depends on. */
export function packTool(scratch: string): Tarballs {
  const workshop = join(scratch, "workshop");
  const folder = join(workshop, "docsmith");
  mkdirSync(workshop);
  symlinkSync(join(root, "node_modules"), join(workshop, "node_modules"), "junction");
  writeFiles(workshop, GUIDE);
  writeFiles(folder, {
    "package.json": {
      name: "docsmith",
      version: "2.0.0",
      type: "module",
      bin: "bin.js",
      exports: {
        ".": { require: "./dist/contract.cjs", default: "./dist/contract.js" },
        "./tool": "./dist/tool.js",
      },
      dependencies: { "@muster/registry": "*", "@muster/result": "*", neverthrow: "*", zod: "*" },
    },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, types: ["node"] } },
    "bin.js": '#!/usr/bin/env node\nimport "./dist/cli.js";',
  });
  mustRun(folder, tool("tsc"));
  const contract = join(folder, "dist/contract");
  buildSync({ entryPoints: [`${contract}.js`], outfile: `${contract}.cjs`, format: "cjs" });
  const ours = ["result", "registry"].map((name) => join(root, "packages", name));
  const outside = OUTSIDE.map((name) => copyOutside(join(scratch, "outside"), name));
  return packAll(scratch, [folder, ...ours, ...outside]);
}

/** Installs a project with pnpm, so that each package can import only what it depends on. */
export function installWithPnpm(folder: string, overrides: Tarballs): void {
  writeFiles(folder, {
    "pnpm-workspace.yaml": { overrides, hoist: false, publicHoistPattern: [] },
  });
  const store = `--store-dir=${join(folder, "../pnpm-store")}`;
  mustRun(folder, tool("pnpm", "tools/install"), "install", "--offline", store);
}

/** The tarballs of the plugins. The one in TypeScript is compiled under pnpm, with declarations. */
export function packPlugins(scratch: string, { docsmith, ...libraries }: Tarballs): Tarballs {
  const folder = (name: string): string => join(scratch, `docsmith-plugin-${name}`);
  const manifest = (name: string, description: string, range: string): object => ({
    name,
    version: "1.0.0",
    description,
    peerDependencies: { docsmith: range },
  });
  writeFiles(
    scratch,
    Object.fromEntries(
      Object.entries(GUIDE).filter(([file]) => file.startsWith("docsmith-plugin-")),
    ),
  );

  const pdf = JSON.parse(GUIDE["docsmith-plugin-pdf/package.json"] ?? "") as object;
  writeFiles(folder("pdf"), {
    "package.json": { ...pdf, files: ["dist"], devDependencies: { docsmith } },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, types: [] } },
    "src/more.ts": MORE_EXPORTS,
  });
  installWithPnpm(folder("pdf"), libraries);
  mustRun(folder("pdf"), tool("tsc"));

  writeFiles(folder("banner"), {
    "package.json": {
      ...manifest("docsmith-plugin-banner", "Adds a first line", "^2.0.0"),
      dependencies: { zod: "*" },
    },
  });
  writeFiles(folder("slides"), {
    "package.json": manifest("docsmith-plugin-slides", "Writes slides", "^1.0.0"),
    "index.js": 'console.log("slides was imported");',
  });
  writeFiles(folder("epub"), {
    "package.json": {
      ...manifest("@acme/docsmith-plugin-epub", "Writes EPUB", ">=2"),
      type: "module",
      exports: "./index.js",
    },
  });
  buildSync({
    stdin: { contents: EPUB, resolveDir: root },
    outfile: join(folder("epub"), "index.js"),
    bundle: true,
    format: "esm",
    tsconfigRaw: {},
  });
  return packAll(scratch, ["pdf", "banner", "slides", "epub"].map(folder));
}
