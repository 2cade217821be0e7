import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { mustRun, root, run, writeFiles } from "../workspace/commands.js";
import { createProject, pack, scratchFolder } from "./project.js";
import { expectTutorialToServe, send, serve, tutorialFiles, tutorialScript } from "./tutorial.js";

const scratch = scratchFolder();
const tarballs = ["result", "registry", "strategy", "telemetry", "courier"].map(pack(scratch));
const folders = ["apps/courier", "packages/registry"].map((folder) => join(root, folder));

describe.each([
  { from: "tarballs", packages: tarballs },
  { from: "clone", packages: folders },
])("courier, installed from the $from", ({ from, packages }) => {
  const project = join(scratch, from);
  const bin = join(project, "node_modules/.bin/courier");
  beforeAll(() => {
    createProject(project, [...packages, "neverthrow", "zod", "fastify"]);
    writeFiles(project, tutorialFiles());
  });

  test("delivers the README's message with no config", async () => {
    expect(await send(await serve(project, bin))).toEqual({ sent: ["#/messages/0"] });
    expect(readFileSync(join(project, "outbox.jsonl"), "utf8")).toContain("Disk full");
  });

  test("serves the tutorial's provider and route", () => expectTutorialToServe(project, bin));

  test("serves the provider of the package that the tutorial publishes", async () => {
    mustRun(project, "sh", "-ec", tutorialScript("npm pack"));
    expect(await send(await serve(project, bin, "--config", "void.yaml"))).toEqual({
      sent: ["#/messages/0"],
    });
    expect(mustRun(project, bin, "plugins")).toMatch(/void.*off.*courier-plugin-void/);
  });

  test("passes the tutorial's test", () => {
    const { status, output } = run(project, process.execPath, "--test", "--test-reporter=tap");
    expect([status, output]).toEqual([0, expect.stringContaining("# pass 1")]);
  });
});
