import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { columns, page } from "./comparison-page.js";
import { installedFolder } from "./installed.js";

const libraries = columns
  .filter((column) => column !== "Muster" && column !== "`Map`")
  .map((column) => column.replace(" alone", "").toLowerCase());

test("the page names the installed version of each library that it compares", () => {
  const installed = libraries.map((name) => {
    const manifest = readFileSync(join(installedFolder(name), "package.json"), "utf8");
    return `${name} ${(JSON.parse(manifest) as { version: string }).version}`;
  });
  expect(page.match(/\w+ \d+\.\d+\.\d+/g)).toEqual(installed);
});

test("every column has its tests", () => {
  const tested = readdirSync(import.meta.dirname)
    .filter((file) => /^comparison-.*\.test\.ts$/.test(file))
    .map((file) => readFileSync(join(import.meta.dirname, file), "utf8"))
    .flatMap((code) => Array.from(code.matchAll(/^cells\(\s*"(.*?)"/gm), ([, column]) => column));
  expect(new Set(tested)).toEqual(new Set(columns));
});
