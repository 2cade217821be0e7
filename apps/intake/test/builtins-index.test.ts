import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APP } from "./processes.js";

test("the index of built-in plugins is current (npm run index)", () => {
  const manifest = createRequire(import.meta.url).resolve("@muster/registry/package.json");
  const { bin } = JSON.parse(readFileSync(manifest, "utf8")) as { bin: Record<string, string> };
  const command = join(manifest, "..", bin["muster-registry"]!);
  const args = ["index", "src/builtins", "--out", "src/builtins.generated.ts", "--check"];
  const { status, stderr } = spawnSync(process.execPath, [command, ...args], {
    cwd: APP,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
});
