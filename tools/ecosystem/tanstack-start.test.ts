import { rmSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { run, tool } from "../workspace/commands.js";
import { writeGuide } from "./guide-project.js";

const UNCAST = `
import { toProblem } from "@muster/result";
import { createServerFn } from "@tanstack/start-client-core";
// @ts-expect-error -- if this compiles, the guide can drop its cast
createServerFn().handler(() => toProblem(null));
`;

const CLIENT = `
import { deserializeResult, fromProblem } from "@muster/result";
import { order, problem } from "./orders.js";
export const read = [deserializeResult(await order()), fromProblem(await problem())];
`;

const folder = writeGuide("packages/result/docs/wire-format.md", {
  "uncast.ts": UNCAST,
  "client.ts": CLIENT,
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the guide's server functions compile against TanStack Start's types", () => {
  const flags = ["--noEmit", "--module", "esnext", "--moduleResolution", "bundler"];
  expect(run(folder, tool("tsc"), ...flags)).toEqual({ status: 0, output: "" });
});
