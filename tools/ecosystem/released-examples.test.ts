// The examples in a release's manual are programs written against it, so they must keep working.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examplesOf } from "../docs/examples.js";
import { pagesOf } from "../docs/pages.js";
import { runCommand, runProgram, writeExamples } from "../docs/run-examples.js";
import { isInHistory } from "../install/older-releases.js";
import { mustRun, root, run, tool } from "../workspace/commands.js";
import { PROJECTS } from "../workspace/projects.js";
import { installedFolder } from "./installed.js";

const RELEASE = "04326f7";
// Inside the repository, so that Node finds this build's packages. Not inside this suite, where
// its peers' old dependencies, such as commander, would hide the root's.
const scratch = join(root, "tools", "dist", "released-examples");

function releasedPages() {
  const source = join(scratch, "source");
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(source, { recursive: true });
  mkdirSync(join(scratch, "node_modules"));
  symlinkSync(installedFolder("@sentry"), join(scratch, "node_modules/@sentry"), "junction");
  mustRun(root, "git", "archive", `--output=${join(source, "pages.tar")}`, RELEASE, "*.md");
  mustRun(source, "tar", "-xf", "pages.tar");
  const pages = ["", ...PROJECTS].flatMap((project) =>
    pagesOf(join(source, project)).map((name) => {
      const page = join(project, name);
      const folder = join(scratch, page.replace(/\W/g, "-"));
      return { page, folder, ...examplesOf(readFileSync(join(source, page), "utf8")) };
    }),
  );
  writeExamples(scratch, pages);
  return pages.filter(({ programs }) => programs.length > 0);
}

const pages = isInHistory(RELEASE) ? releasedPages() : undefined;

describe.runIf(pages)(`the manual of release ${RELEASE}, which must be in the git history`, () => {
  describe.each(pages ?? [])("$page", ({ folder, commands, programs }) => {
    // Later programs import what the index command writes.
    for (const { command } of commands) {
      if (command.startsWith("npx muster-registry")) runCommand(folder, command);
    }

    test.each(programs)("line $line prints what it printed", ({ file, output }) => {
      expect(runProgram(folder, file).output).toBe(output.trimEnd());
    });
  });

  test("every program compiles", () => {
    expect(run(scratch, tool("tsc"))).toEqual({ status: 0, output: "" });
  });
});
