// Runs the tool of the guide "A tool with plugins" with packed plugins, however it is installed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { mustRun, run, tool, writeFiles, type Ran } from "../workspace/commands.js";
import { GUIDE, installWithPnpm, packPlugins, packTool, type Tarballs } from "./docsmith.js";
import { scratchFolder } from "./project.js";

const scratch = scratchFolder();
const at = (...path: string[]): string => join(scratch, ...path);
const yarn = tool("yarn", "tools/install");
const BIN = "node_modules/.bin/docsmith";

const CONFIG = GUIDE["docsmith.yaml"] ?? "";
const EPUB = '"@acme/epub":\n';

function installWithNpm(folder: string, tarballs: Tarballs): void {
  // Without the flag, npm would refuse to install the plugin that is made for docsmith 1.
  const flags = ["--offline", "--no-audit", "--no-fund", "--legacy-peer-deps"];
  writeFiles(folder, { "package.json": { private: true } });
  mustRun(folder, "npm", "install", ...flags, ...Object.values(tarballs));
}

beforeAll(() => {
  const toolAndLibraries = packTool(scratch);
  const { docsmith, ...libraries } = toolAndLibraries;
  const plugins = packPlugins(scratch, toolAndLibraries);
  const manifest = { private: true, devDependencies: { docsmith, ...plugins } };

  installWithNpm(at("npm"), { ...toolAndLibraries, ...plugins });
  installWithNpm(at("elsewhere"), toolAndLibraries);
  writeFiles(at("pnpm"), { "package.json": manifest });
  installWithPnpm(at("pnpm"), libraries);
  writeFiles(at("yarn"), {
    "package.json": { ...manifest, resolutions: libraries },
    "yarn.lock": "",
    ".yarnrc.yml": {
      enableNetwork: false,
      enableTelemetry: false,
      enableImmutableInstalls: false,
      globalFolder: at("yarn-global"),
      pnpFallbackMode: "none",
    },
  });
  mustRun(at("yarn"), yarn, "install");
}, 900_000);

/** Writes the input and the config, and removes what an earlier build wrote. */
function prepare(project: string, config: string): void {
  for (const type of ["pdf", "epub"]) rmSync(join(project, `index.${type}`), { force: true });
  writeFiles(project, { "index.txt": "Hello", "docsmith.yaml": config });
}

describe.each([
  { how: "under npm", project: at("npm"), command: [BIN] },
  { how: "under strict pnpm", project: at("pnpm"), command: [BIN] },
  { how: "under Yarn's Plug'n'Play", project: at("yarn"), command: [yarn, "docsmith"] },
  { how: "installed outside the project", project: at("pnpm"), command: [at("elsewhere", BIN)] },
])("the tool $how", ({ project, command: [program = "", ...first] }) => {
  function docsmith(command: string, config: string): Ran {
    prepare(project, config);
    return run(project, program, ...first, command);
  }
  const written = (file: string): string => readFileSync(join(project, file), "utf8");

  test("builds with three kinds of plugin, whose filters run in the config's order", () => {
    const output = "epub was imported\nWrote index.pdf\n";
    expect(docsmith("build", EPUB + CONFIG)).toEqual({ status: 0, output });
    expect(written("index.pdf")).toBe("%PDF a4\nDraft\nHELLO");
    const config = `banner: { text: Draft }\n${EPUB}build: { output: { type: epub } }`;
    expect(docsmith("build", config).status).toBe(0);
    expect(written("index.epub")).toBe("DRAFT\nHELLO");
  });

  test("lists its plugins and gives help without importing one", () => {
    expect(docsmith("plugins", EPUB + CONFIG).output.split("\n")).toEqual([
      "@acme/epub 1.0.0: Writes EPUB",
      "banner 1.0.0: Adds a first line",
      "pdf 1.0.0: Writes PDF",
      "slides 1.0.0: Writes slides",
      "",
    ]);
    expect(docsmith("--help", EPUB + CONFIG).output).toMatch(/^Usage: .*\n$/);
  });

  test("refuses the plugin for another major version before it runs, as the guide shows", () => {
    const output = GUIDE["broken.txt"];
    expect(docsmith("build", GUIDE["broken.yaml"] ?? "")).toEqual({ status: 1, output });
  });
});

test("in a Plug'n'Play project, a package that cannot be found gets advice that fits", () => {
  const program = `import { createRequire } from "node:module";
    const { findPlugins } = createRequire(import.meta.resolve("docsmith"))("@muster/registry/node");
    const { absent } = findPlugins({ packages: ["absent"] }).value;
    await absent.load().catch(({ data, help }) => console.log(data.reason, help));`;
  writeFiles(scratch, { "yarn/absent.mjs": program, "elsewhere/absent.mjs": program });
  expect(run(at("yarn"), yarn, "node", "absent.mjs").output).toMatch(
    /^not-found .* yarn add absent\n$/,
  );
  expect(run(at("yarn"), process.execPath, at("elsewhere/absent.mjs")).output).toMatch(
    /^not-found .* through yarn\.\n$/,
  );
});

test("in watch mode, a plugin that is taken out of the config leaves nothing behind", async () => {
  const project = at("npm");
  prepare(project, EPUB + CONFIG);
  const child = spawn(join(project, BIN), ["watch"], {
    cwd: project,
    env: { PATH: process.env.PATH },
  });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  }
  const waitFor = (check: () => void): Promise<void> => vi.waitFor(check, { timeout: 60_000 });
  const pdf = (): string => readFileSync(join(project, "index.pdf"), "utf8");
  function save(config: string): void {
    // Renamed into place, so that the tool never reads half a file.
    writeFiles(project, { "next.yaml": config });
    renameSync(join(project, "next.yaml"), join(project, "docsmith.yaml"));
  }

  await waitFor(() => expect(pdf()).toBe("%PDF a4\nDraft\nHELLO"));
  save(CONFIG);
  await waitFor(() => expect(pdf()).toBe("%PDF a4\nDraft\nHello"));
  save("build: { output: { type: epub } }");
  await waitFor(() => expect(output).toMatch(/"epub" is not registered.*not on: "@acme\/epub"/s));
});

test("bundled into one file with a list written by hand, it needs nothing installed", () => {
  writeFiles(at("pnpm"), { "bundled.ts": GUIDE["bundled.ts"] ?? "" });
  buildSync({
    entryPoints: [at("pnpm/bundled.ts")],
    outfile: at("alone/docsmith.mjs"),
    bundle: true,
    minify: true,
    platform: "node",
    format: "esm",
    // The yaml package is CommonJS, and requires Node's own modules.
    banner: {
      js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
    },
  });
  prepare(at("alone"), CONFIG);
  expect(run(at("alone"), process.execPath, "docsmith.mjs")).toEqual({
    status: 0,
    output: "Wrote index.pdf\n",
  });
  expect(readFileSync(at("alone/index.pdf"), "utf8")).toBe("%PDF a4\nDraft\nHello");
});

test("a plugin's declarations compile under pnpm only because the contract exports the types", () => {
  const author = at("docsmith-plugin-pdf");
  expect(readFileSync(join(author, "dist/more.d.ts"), "utf8")).toContain(
    'import("docsmith").PluginRef<',
  );
  const contract = join(author, "node_modules/docsmith/dist/contract.d.ts");
  const withoutTypes = readFileSync(contract, "utf8").replace(/^export type [*{].*$/gm, "");
  // Removed first, because pnpm links the file to its store.
  rmSync(contract);
  writeFileSync(contract, `${withoutTypes}\nexport type { Host } from "@muster/registry";`);
  expect(run(author, tool("tsc"), "--noEmit").output).toContain("TS2742");
});

test("the tool is under 100 lines", () => {
  const files = Object.entries(GUIDE).filter(([file]) => file.startsWith("docsmith/"));
  expect(files).toHaveLength(3);
  expect(files.flatMap(([, code]) => code.trimEnd().split("\n")).length).toBeLessThan(100);
});
