import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

it("shows an editor the documentation of a policy's keys, at both levels", () => {
  const file = here("program.ts");
  const source = `
    import { protect } from "../src/index.js";
    import { carrier } from "./shapes.js";
    protect(carrier, { timeout: 500, retry: { attempts: 2 } });`;
  const readFile = (name: string) => (name === file ? source : ts.sys.readFile(name));
  const editor = ts.createLanguageService({
    readFile,
    fileExists: (name) => ts.sys.fileExists(name),
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ""),
    getCurrentDirectory: () => here("."),
    getDefaultLibFileName: (options) => ts.getDefaultLibFilePath(options),
    getCompilationSettings: () => ({
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      strict: true,
      types: [],
      paths: {
        "@muster/internal": [here("../../internal/src/index.ts")],
        "@muster/result": [here("../../result/src/index.ts")],
      },
    }),
  });
  const hover = (key: string) =>
    ts.displayPartsToString(
      editor.getQuickInfoAtPosition(file, source.indexOf(key))?.documentation,
    );
  expect(hover("timeout")).toContain("Each attempt's deadline");
  expect(hover("attempts")).toContain("How many calls in all");
});
