// Ties tests to docs/comparison.md: neither a cell nor its test can change or go without the other.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../workspace/commands.js";

export const page = readFileSync(join(root, "docs/comparison.md"), "utf8");

const tables = Array.from(page.matchAll(/(?:^\|.*\n)+/gm), ([table]) =>
  table
    .trim()
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim())),
);

/** The headings of the tables' columns, each once. */
export const columns = [...new Set(tables.flatMap(([head = []]) => head.filter(Boolean)))];

type Runs = Record<string, () => unknown>;

/** A test for each cell of a column, in the given sections or in all. A key is `row: cell`. */
export function cells(column: string, runs: Runs, ...titles: string[]): void {
  const sections = Array.from(page.matchAll(/^## (.*)/gm), ([, title]) => title);
  const written = tables.flatMap(([head = [], , ...rows], index) =>
    head.includes(column) && (titles.length === 0 || titles.includes(sections[index] ?? ""))
      ? rows.map((row) => `${row[1]}: ${row[head.indexOf(column)]}`)
      : [],
  );
  test(`the page has these cells for ${column}, and no other`, () => {
    expect(Object.keys(runs)).toEqual(written);
  });
  for (const [cell, run] of Object.entries(runs)) test(`${column}, ${cell}`, run);
}

/** A test for each claim in the prose. A key is the page's own words. */
export function claims(runs: Runs): void {
  for (const [words, run] of Object.entries(runs)) {
    test(words, async () => {
      expect(page.replaceAll("\n", " ")).toContain(words);
      await run();
    });
  }
}
