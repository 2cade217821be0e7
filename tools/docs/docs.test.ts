// Compiles and runs every example in the manual against the built packages.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, run, tool } from "../workspace/commands.js";
import { PROJECTS } from "../workspace/projects.js";
import { examplesOf } from "./examples.js";
import { brokenLinks, pagesOf } from "./pages.js";
import { runCommand, runProgram, writeExamples } from "./run-examples.js";

// Inside the repository, so that Node finds the packages.
const scratch = join(root, "tools", "dist", "docs");

const pages = ["", ...PROJECTS].flatMap((project) =>
  pagesOf(join(root, project)).map((name) => {
    const page = join(project, name);
    const folder = join(scratch, page.replace(/\W/g, "-"));
    return { project, name, page, folder, ...examplesOf(readFileSync(join(root, page), "utf8")) };
  }),
);

beforeAll(() => {
  rmSync(scratch, { recursive: true, force: true });
  writeExamples(scratch, pages);
});

describe.each(pages)("$page", ({ project, name, folder, commands, programs }) => {
  test.each(commands)("line $line: $command", ({ command, output }) => {
    expect(runCommand(folder, command).output).toBe(output.trimEnd());
  });

  test.each(programs)("line $line prints what is shown", ({ file, output }) => {
    const ran = runProgram(folder, file);
    expect(ran.output).toBe(output.trimEnd());
    if (!output) expect(ran.status).toBe(0);
  });

  test("links only to files and headings that exist, inside its own package", () => {
    expect(brokenLinks(join(root, project), name)).toEqual([]);
  });
});

test("every program compiles", () => {
  expect(run(scratch, tool("tsc"))).toEqual({ status: 0, output: "" });
});
