import { delimiter, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { root, run, tool, writeFiles, type Ran } from "../workspace/commands.js";
import type { Program } from "./examples.js";

const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  target: "es2022",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  skipLibCheck: true,
  noEmit: true,
};

/** Writes each page's programs into its folder. `tsc` in `scratch` then compiles them all. */
export function writeExamples(
  scratch: string,
  pages: { folder: string; programs: Program[] }[],
): void {
  writeFiles(scratch, { "tsconfig.json": { compilerOptions } });
  for (const { folder, programs } of pages) {
    const files = Object.fromEntries(programs.map(({ file, code }) => [file, code]));
    if (Object.keys(files).length < programs.length) {
      throw new Error(`Two blocks of a page have one name: ${folder}`);
    }
    writeFiles(folder, { ...files, "package.json": { type: "module" } });
  }
}

/** Runs one program of the page in `folder`. */
export function runProgram(folder: string, file: string): Ran {
  return asShown(run(folder, process.execPath, "--import", "tsx", file), folder);
}

/** Runs a line of a `console` block of the page in `folder`. */
export function runCommand(folder: string, command: string): Ran {
  // The index command writes beside the page's programs; the others read the repository.
  const cwd = command.startsWith("npx muster-registry") ? folder : root;
  const path = `PATH="${dirname(tool("intake"))}${delimiter}$PATH"`;
  return asShown(run(cwd, "sh", "-c", `${path}; ${command.replace(/^npx /, "")}`), folder);
}

/** The manual shows the page's folder as `/app`. */
function asShown({ status, output }: Ran, folder: string): Ran {
  const shown = output
    .replaceAll(pathToFileURL(folder).href, "file:///app")
    .replaceAll(folder, "/app");
  return { status, output: shown.trimEnd() };
}
