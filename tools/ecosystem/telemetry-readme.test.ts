import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, run, tool } from "../workspace/commands.js";
import { writeGuide } from "./guide-project.js";

const PAGE = "packages/telemetry/README.md";

test("the Sentry example compiles, and prints what is shown", () => {
  const page = readFileSync(join(root, PAGE), "utf8");
  const output = /^\/\/ sentry\.ts$.*?^```text\n(.*?)^```$/ms.exec(page)?.[1];
  const folder = writeGuide(PAGE);
  expect(run(folder, tool("tsc"))).toEqual({ status: 0, output: "" });
  expect(run(folder, process.execPath, "sentry.js")).toEqual({ status: 0, output });
});
