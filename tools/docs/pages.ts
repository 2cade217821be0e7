import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { root } from "../workspace/commands.js";
import { PROJECTS } from "../workspace/projects.js";
import { anchorOf } from "./anchor.js";

/** Every page of the manual, as a path from the repository's root. */
export function manualPages(): string[] {
  return ["", ...PROJECTS].flatMap((project) =>
    pagesOf(join(root, project)).map((name) => join(project, name)),
  );
}

/** The README and the pages under `docs/` of a project, as paths from its folder. */
export function pagesOf(folder: string): string[] {
  const names = existsSync(join(folder, "docs")) ? readdirSync(join(folder, "docs")) : [];
  return ["README.md", ...names.map((name) => join("docs", name))];
}

/** A page's relative links that lead to no file inside `folder`, or to no heading of that file. */
export function brokenLinks(folder: string, page: string): string[] {
  const file = join(folder, page);
  const prose = withoutBlocks(file).replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?!https?:)([^)]+)/g), ([, link = ""]) => link).filter(
    (link) => {
      const [path, heading] = link.split("#");
      const target = path ? resolve(dirname(file), path) : file;
      if (relative(folder, target).startsWith("..") || !existsSync(target)) return true;
      return heading !== undefined && !anchorsOf(target).includes(heading);
    },
  );
}

function anchorsOf(file: string): string[] {
  const headings = withoutBlocks(file).matchAll(/^#+ (.*)/gm);
  return Array.from(headings, ([, heading = ""]) => anchorOf(heading));
}

function withoutBlocks(file: string): string {
  return readFileSync(file, "utf8").replace(/```.*?```/gs, "");
}
