import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { DefaultTheme } from "vitepress";
import { ENTRY_POINTS } from "../api/entry-points.js";
import { root } from "../workspace/commands.js";
import { CONTENTS } from "./contents.js";
import { sitePath } from "./copy-pages.js";

/** The guides by job, and then the reference. */
export function sidebar(): DefaultTheme.SidebarItem[] {
  const guides = Object.entries(CONTENTS).map(([text, pages]) => ({
    text,
    items: pages.map(({ file }) => ({ text: titleOf(file), link: `/${sitePath(file)}` })),
  }));
  const items = ENTRY_POINTS.map(({ specifier }) => ({
    text: specifier,
    link: `/${referencePath(specifier)}`,
  }));
  return [...guides, { text: "Reference", items }];
}

/** The index for language models, in the form of llmstxt.org. Its links lead to plain Markdown. */
export function llmsText(): string {
  const manifest = readFileSync(join(root, "package.json"), "utf8");
  const { description } = JSON.parse(manifest) as { description: string };
  const guides = Object.entries(CONTENTS).flatMap(([job, pages]) => [
    `\n## ${job}\n`,
    ...pages.map(({ file, about }) => `- [${titleOf(file)}](${sitePath(file)}): ${about}`),
  ]);
  const reference = ENTRY_POINTS.map(
    ({ specifier }) => `- [${specifier}](${referencePath(specifier)}): Every export`,
  );
  const summary = `> TypeScript libraries for typed errors, plugins and strategies. ${description}.`;
  return ["# Muster\n", summary, ...guides, "\n## Reference\n", ...reference, ""].join("\n");
}

function referencePath(specifier: string): string {
  return `reference/${specifier}/index.md`;
}

function titleOf(file: string): string {
  const [, title] = /^# (.*)/.exec(readFileSync(join(root, file), "utf8")) ?? [];
  if (!title) throw new Error(`${file} does not begin with a title.`);
  return title.replaceAll("`", "");
}
