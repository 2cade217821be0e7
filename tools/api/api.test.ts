import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../workspace/commands.js";
import { ENTRY_POINTS } from "./entry-points.js";
import { extract } from "./extract.js";

describe.each(ENTRY_POINTS)("$report", (entryPoint) => {
  const fresh = extract(entryPoint, join(root, "tools", "dist", "api"));
  const report = readFileSync(fresh, "utf8");

  test("matches its checked-in API report (after a deliberate change: npm run api)", () => {
    const checkedIn = join(root, "packages", entryPoint.library, "api", basename(fresh));
    expect(report).toBe(readFileSync(checkedIn, "utf8"));
  });

  test("has no any in its types", () => {
    expect(report.split("\n").filter((line) => /^(?!>).*\bany\b/.test(line))).toEqual([]);
  });
});
