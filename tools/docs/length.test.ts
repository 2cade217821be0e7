import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../workspace/commands.js";
import { manualPages } from "./pages.js";

/** As `wc -w` counts them. */
const wordsIn = (pages: string[]) =>
  pages.flatMap((page) => readFileSync(join(root, page), "utf8").match(/\S+/g) ?? []).length;

test("the manual has at most 26,000 words", () => {
  expect(wordsIn(manualPages())).toBeLessThanOrEqual(26_000);
});

test.each([
  ["aggregating errors", ["result/docs/aggregate", "result/docs/throwing", "result/docs/http"]],
  ["a registry", ["registry/docs/registries"]],
  ["a service", ["registry/docs/service", "registry/docs/config"]],
  ["a tool with plugins", ["registry/docs/plugins", "registry/docs/config"]],
  ["protecting a call", ["strategy/docs/choose", "strategy/docs/protect"]],
  ["a queue worker", ["result/docs/throwing", "result/docs/queue-worker", "strategy/docs/protect"]],
  ["tests", ["../docs/testing", "result/docs/testing", "registry/docs/testing"]],
])("the path for %s has at most 5,000 words", (_job, guides) => {
  const path = ["README.md", "docs/choosing.md", ...guides.map((name) => `packages/${name}.md`)];
  expect(wordsIn(path)).toBeLessThanOrEqual(5000);
});
