import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, run, tool, writeFiles } from "../workspace/commands.js";
import { compile } from "./compile.js";
import { CONSUMERS } from "./consumers.js";
import { createProject, pack, scratchFolder } from "./project.js";

const scratch = scratchFolder();
const tarball = pack(scratch);
const CLEAN = { status: 0, output: "" };

describe.each(["result", "registry", "strategy", "intake"])("the tarball of %s", (name) => {
  test("is clean for publint", () => {
    const { status, output } = run(root, tool("publint"), "run", tarball(name), "--strict");
    expect(status, output).toBe(0);
  });

  test("is clean for Are The Types Wrong", () => {
    const { status, output } = run(root, tool("attw"), tarball(name));
    expect(status, output).toBe(0);
  });
});

describe.each(CONSUMERS)("$library, installed alone", ({ library, code, output }) => {
  const project = join(scratch, library);
  const ours = [...new Set([library, "result"])].sort();
  beforeAll(() => void createProject(project, ours.map(tarball)));

  test("brings only its own dependencies", () => {
    const others = library === "registry" ? ["import-meta-resolve"] : [];
    // neverthrow has an optional dependency on a binary of Rollup's.
    const installed = readdirSync(join(project, "node_modules")).filter(
      (name) => !/^[.@]/.test(name),
    );
    expect(installed).toEqual([...others, "neverthrow"]);
    expect(readdirSync(join(project, "node_modules/@muster"))).toEqual(ours);
  });

  test("compiles under nodenext, and runs by import and by require", () => {
    expect(compile(project, code, "nodenext")).toEqual(CLEAN);
    expect(run(project, process.execPath, "out/main.mjs")).toEqual({ status: 0, output });
    expect(run(project, process.execPath, "out/main.cjs")).toEqual({ status: 0, output });
  });

  test("compiles under bundler", () => {
    expect(compile(project, code, "bundler")).toEqual(CLEAN);
  });
});

describe("intake, with a plugin package beside it", () => {
  const project = join(scratch, "intake");
  const intake = (...args: string[]) =>
    run(project, "node_modules/.bin/intake", "check", "places.csv", ...args);

  beforeAll(() => {
    const plugin = join(scratch, "plugin");
    writeFiles(plugin, {
      "package.json": {
        name: "intake-geopoint",
        version: "1.0.0",
        type: "module",
        exports: "./index.js",
      },
      "index.js": readFileSync(join(root, "apps/intake/examples/plugins/geopoint.js"), "utf8"),
    });
    const tarballs = ["result", "registry", "strategy", "intake"].map(tarball);
    createProject(project, [...tarballs, "--install-links", plugin]);
    writeFiles(project, {
      "places.csv": 'at\n"13.4, 52.5"\nnowhere\n',
      "text.json": { fields: [{ name: "at", type: "string" }] },
      "points.json": { fields: [{ name: "at", type: "geopoint" }] },
    });
  });

  test("checks a file", () => {
    const { status, output } = intake("--schema", "text.json", "--json");
    expect([status, JSON.parse(output)]).toMatchObject([0, { valid: true, rows: 2 }]);
  });

  test("knows the plugin's type only with --plugins", () => {
    expect(intake("--schema", "points.json").status).toBe(2);
    const { output } = intake("--schema", "points.json", "--plugins", "intake-geopoint", "--json");
    expect(JSON.parse(output)).toMatchObject({ errors: [{ code: "type-error", row: 3 }] });
  });
});
