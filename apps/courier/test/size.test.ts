import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

test("the source can be read in one sitting: under 560 lines that are not blank", () => {
  const src = join(import.meta.dirname, "../src");
  const lines = readdirSync(src, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts") && !name.endsWith(".test.ts"))
    .flatMap((name) => readFileSync(join(src, name), "utf8").split("\n"));
  expect(lines.filter((line) => line.trim()).length).toBeLessThan(560);
});
