import { join } from "node:path";
import { ESLint } from "eslint";
import { beforeAll, expect, test } from "vitest";
import { mustRun, root, tool } from "./commands.js";

// The boundary rule skips itself without nx's project graph, which any nx command writes.
beforeAll(() => void mustRun(root, tool("nx"), "show", "projects"));

async function brokenRules(code: string, file: string) {
  const [result] = await new ESLint({ cwd: root }).lintText(code, { filePath: join(root, file) });
  return result!.messages.map((message) => message.ruleId);
}

test("an ignored Result is flagged", async () => {
  const code = 'import { collect } from "@muster/result";\ncollect([]);\n';
  expect(await brokenRules(code, "packages/strategy/src/index.ts")).toEqual(["true-myth/must-use"]);
});

test.each([
  ["packages/strategy", "@muster/registry"],
  ["packages/result", "@muster/strategy"],
  ["apps/intake", "@muster/internal"],
  ["apps/intake", "../../../packages/result/src/render/text.js"],
])("%s may not import %s", async (project, specifier) => {
  const rules = await brokenRules(`export * from "${specifier}";\n`, `${project}/src/index.ts`);
  expect(rules).toContain("@nx/enforce-module-boundaries");
});
