import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { mustRun, writeFiles } from "../workspace/commands.js";
import { installedFolder } from "./installed.js";

/** A temporary ESM project with the built libraries linked in. It is removed when the test ends. */
export function linkedProject(files: Record<string, string | object>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "muster-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules/@muster"), { recursive: true });
  for (const name of ["@muster/registry", "@muster/result", "neverthrow"]) {
    symlinkSync(installedFolder(name), join(folder, "node_modules", name));
  }
  writeFiles(folder, { "package.json": { type: "module" }, ...files });
  return folder;
}

/** The JSON that a program prints. It must succeed and print nothing else. */
export function jsonFrom(folder: string, ...args: string[]): unknown {
  return JSON.parse(mustRun(folder, process.execPath, ...args));
}
