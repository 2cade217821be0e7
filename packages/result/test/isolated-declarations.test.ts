import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

const problemsIn = (code: string) =>
  ts
    .transpileDeclaration(code, { reportDiagnostics: true })
    .diagnostics?.map((problem) => problem.code);

test("the guide's library exports its error class under isolatedDeclarations", () => {
  const guide = readFileSync(new URL("../docs/aggregate.md", import.meta.url), "utf8");
  const block = (file: string) => guide.split(`// ${file}\n`)[1]!.split("```")[0]!;
  expect(problemsIn(block("library.ts"))).toEqual([]);
  // "Extends clause can't contain an expression", once for each class in the usual form.
  expect(problemsIn(block("errors.ts"))).toEqual([9021, 9021]);
});
