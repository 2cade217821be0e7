import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, run, writeFiles } from "../workspace/commands.js";
import { compile } from "./compile.js";
import { CONSUMERS } from "./consumers.js";
import { createProject, pack, scratchFolder } from "./project.js";

const scratch = scratchFolder();
const tarball = pack(scratch);
const CLEAN = { status: 0, output: "" };

// The oldest TypeScript that the docs promise, and the newest.
const COMPILERS = ["5.4", "latest"];
const tsc = (version: string) => join(scratch, `tsc-${version}`, "node_modules/.bin/tsc");

beforeAll(() => {
  for (const version of COMPILERS) {
    createProject(join(scratch, `tsc-${version}`), [`typescript@${version}`]);
  }
}, 900_000);

describe.each(CONSUMERS)("$library, installed alone", ({ library, needs, peers = [], ...it }) => {
  const project = join(scratch, library);
  const ours = [library, ...needs].sort();
  beforeAll(() => void createProject(project, [...ours.map(tarball), ...peers]));

  test("brings only its own dependencies", () => {
    const others = library === "registry" ? ["import-meta-resolve", "semver", "yaml"] : [];
    const installed = readdirSync(join(project, "node_modules")).filter(
      // neverthrow has an optional dependency on a binary of Rollup's.
      (name) => !/^\.|^@(muster|rollup)$/.test(name),
    );
    const expected = [...peers.map((peer) => dirname(peer)), ...others, "neverthrow"];
    expect(installed).toEqual(expected.sort());
    expect(readdirSync(join(project, "node_modules/@muster"))).toEqual(ours);
  });

  test("compiles, and runs by import and by require", () => {
    const expected = { status: 0, output: it.output };
    expect(compile(project, it.code, "nodenext")).toEqual(CLEAN);
    expect(run(project, process.execPath, "out/main.mjs")).toEqual(expected);
    expect(run(project, process.execPath, "out/main.cjs")).toEqual(expected);
  });

  test.each(COMPILERS)("compiles with TypeScript %s, under nodenext and bundler", (version) => {
    expect(compile(project, it.code, "nodenext", tsc(version))).toEqual(CLEAN);
    expect(compile(project, it.code, "bundler", tsc(version))).toEqual(CLEAN);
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
