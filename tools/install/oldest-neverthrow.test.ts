import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { mustRun, run } from "../workspace/commands.js";
import { compile } from "./compile.js";
import { CONSUMERS } from "./consumers.js";
import { createProject, pack, scratchFolder } from "./project.js";

const scratch = scratchFolder();
const tarball = pack(scratch);
const project = join(scratch, "project");

beforeAll(() => {
  const packages = CONSUMERS.flatMap(({ library, peers = [] }) => [tarball(library), ...peers]);
  createProject(project, [...packages, "neverthrow@8.0.0"]);
  const versions = mustRun(project, "npm", "ls", "neverthrow").match(/neverthrow@\S+/g);
  expect(new Set(versions)).toEqual(new Set(["neverthrow@8.0.0"]));
}, 900_000);

test.each(CONSUMERS)("$library compiles and runs on neverthrow 8.0", ({ code, output }) => {
  expect(compile(project, code, "nodenext")).toEqual({ status: 0, output: "" });
  expect(run(project, process.execPath, "out/main.mjs")).toEqual({ status: 0, output });
  expect(run(project, process.execPath, "out/main.cjs")).toEqual({ status: 0, output });
});
