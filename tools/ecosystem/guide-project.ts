import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { filesOf } from "../docs/examples.js";
import { root, writeFiles } from "../workspace/commands.js";

/**
 * Writes the named blocks of a guide, and `extra` files, as a strict TypeScript project, and gives
 * its folder. That is inside this suite, so that Node finds both its peers and the built packages.
 */
export function writeGuide(page: string, extra: Record<string, string> = {}): string {
  const folder = join(import.meta.dirname, "dist", page.replace(/\W/g, "-"));
  rmSync(folder, { recursive: true, force: true });
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    skipLibCheck: true,
  };
  writeFiles(folder, {
    ...filesOf(readFileSync(join(root, page), "utf8")),
    ...extra,
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions },
  });
  return folder;
}
