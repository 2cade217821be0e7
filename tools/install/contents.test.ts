// Someone who installs one package gets all of it: its manual and its source.
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { brokenLinks, pagesOf } from "../docs/pages.js";
import { mustRun, root, run, tool } from "../workspace/commands.js";
import { PACKAGES, PROJECTS } from "../workspace/projects.js";
import { pack, scratchFolder } from "./project.js";

const scratch = scratchFolder();
const tarball = pack(scratch);

describe.each(PACKAGES)("the tarball of %s", (name) => {
  const folder = join(scratch, name, "package");
  const files = () => readdirSync(folder, { recursive: true, encoding: "utf8" });

  beforeAll(() => {
    mkdirSync(dirname(folder));
    mustRun(dirname(folder), "tar", "-xzf", tarball(name));
  });

  test("is clean for publint", () => {
    const { status, output } = run(
      root,
      tool("publint", "tools/install"),
      "run",
      tarball(name),
      "--strict",
    );
    expect(status, output).toBe(0);
  });

  test("is clean for Are The Types Wrong", () => {
    const { status, output } = run(root, tool("attw", "tools/install"), tarball(name));
    expect(status, output).toBe(0);
  });

  test("holds every page, and every relative link resolves inside it", () => {
    const pages = pagesOf(join(root, PROJECTS[PACKAGES.indexOf(name)]!));
    expect(pagesOf(folder)).toEqual(pages);
    expect(pages.flatMap((page) => brokenLinks(folder, page))).toEqual([]);
  });

  test("holds the source that its maps name, and no test", () => {
    const sources = files()
      .filter((file) => file.endsWith(".map"))
      .flatMap((file) => {
        const map = JSON.parse(readFileSync(join(folder, file), "utf8")) as { sources: string[] };
        return map.sources.map((source) => resolve(folder, dirname(file), source));
      });
    const isShipped = (path: string) => existsSync(path) && !relative(folder, path).includes("..");
    expect(sources).not.toEqual([]);
    expect(sources.filter((source) => !isShipped(source))).toEqual([]);
    expect(files().filter((file) => /\.test(-d)?\.ts$/.test(file))).toEqual([]);
  });
});
