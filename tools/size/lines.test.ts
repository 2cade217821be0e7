import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../workspace/commands.js";

test("the libraries have at most 15,300 lines of code", () => {
  const lines = ["result", "registry", "strategy", "internal"]
    .map((library) => join(root, "packages", library, "src"))
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !/\.test(-d)?\.ts$/.test(entry.name))
    .flatMap(({ parentPath, name }) => readFileSync(join(parentPath, name), "utf8").split("\n"))
    .filter((line) => !/^\s*($|\/\/|\/?\*)/.test(line));
  expect(lines.length).toBeLessThanOrEqual(15_300);
});
