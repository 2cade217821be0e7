// `npm run docs`: builds the site from the manual's Markdown and the doc comments.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "vitepress";
import { manualPages } from "../docs/pages.js";
import { writeFiles } from "../workspace/commands.js";
import { CONTENTS } from "./contents.js";
import { copyPages } from "./copy-pages.js";
import { llmsText, sidebar } from "./navigation.js";
import { writeReference } from "./reference.js";

const dist = join(import.meta.dirname, "dist");
const [pages, site] = [join(dist, "pages"), join(dist, "site")];
rmSync(dist, { recursive: true, force: true });

const listed = Object.values(CONTENTS).flatMap((group) => group.map(({ file }) => file));
const unlisted = manualPages()
  // An example program's own README leads to its other pages.
  .filter((page) => !listed.includes(page) && !/^apps\/\w+\/docs\//.test(page))
  .map((page) => `${page} is not in tools/site/contents.ts.`);
const gaps = [...unlisted, ...(await writeReference(join(pages, "reference")))];
if (gaps.length > 0) {
  console.error(gaps.join("\n"));
  process.exit(1);
}

copyPages(manualPages(), pages);
writeFiles(dist, { "sidebar.json": sidebar() });
await build(import.meta.dirname); // It throws at a dead link.
cpSync(pages, site, { recursive: true });
writeFiles(site, { "llms.txt": llmsText() });
console.log("The site is in tools/site/dist/site. To read it: npm run docs:preview");
