import { readFileSync, statSync } from "node:fs";
import { extname, join, posix } from "node:path";
import { root, writeFiles } from "../workspace/commands.js";

/** Where a file of the repository is on the site. A README is its folder's front page. */
export function sitePath(file: string): string {
  return file.endsWith(".md") ? file.replace(/README\.md$/, "index.md") : `${file}.md`;
}

/** Copies the pages into `folder`. A source file that one of them links to becomes a page too. */
export function copyPages(pages: string[], folder: string): void {
  for (const page of pages) {
    const relink = (link: string): string => {
      const file = posix.join(posix.dirname(page), link);
      const isSource = !link.endsWith(".md") && isFile(file);
      if (isSource) writeFiles(folder, { [sitePath(file)]: sourcePage(file) });
      return sitePath(link);
    };
    // Code comes first in the pattern, so that what looks like a link inside it is left alone.
    const text = read(page).replace(
      /```.*?```|`[^`\n]*`|(?<=\]\()(?!https?:)([^)#]+)/gs,
      (code, link?: string) => (link ? relink(link) : code),
    );
    writeFiles(folder, { [sitePath(page)]: text });
  }
}

function sourcePage(file: string): string {
  const block = ["````" + extname(file).slice(1), read(file).trimEnd(), "````"].join("\n");
  return `---\nsearch: false\n---\n\n# ${file}\n\n${block}\n`;
}

function isFile(file: string): boolean {
  return statSync(join(root, file), { throwIfNoEntry: false })?.isFile() ?? false;
}

function read(file: string): string {
  return readFileSync(join(root, file), "utf8");
}
