import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { err } from "neverthrow";
import { describe, expect, test } from "vitest";
import {
  collect,
  collectAsync,
  Collector,
  ContextError,
  deserializeError,
  failuresOf,
  formatError,
  MultiError,
  serializeError,
  toProblem,
  ValidationError,
} from "../src/index.js";
import type { Failure } from "../src/index.js";

const at = { file: "shop.yaml", line: 4, column: 13 };
const error = new ValidationError({ message: "Expected a number" });
const report = new MultiError([{ path: ["db", "poolSize"], error, source: "shop.yaml", at }]);

describe("text", () => {
  test.each([
    [{ source: "shop.yaml" }, "[shop.yaml:4:13]"],
    [{}, "[shop.yaml:4:13]"],
    [{ source: "defaults" }, "[defaults] [shop.yaml:4:13]"],
  ])("shows the position, and a source that differs from its file: %j", (source, label) => {
    const multi = new MultiError([{ path: ["port"], error, at, ...source }]);
    for (const text of [formatError(multi), multi.stack, inspect(multi)]) {
      expect(text).toContain(`└─ port: ${label} Expected a number`);
    }
  });

  test("keeps the line of each failure that has the same message", () => {
    const failures = [4, 9].map((line) => ({ path: [line], error, at: { ...at, line } }));
    expect(formatError(new MultiError(failures))).toMatch(/:4:13\].*\n.*:9:13\]/);
  });

  test("masks and escapes the file's name", () => {
    const file = "https://ci:hunter2@conf/\x1b[2J.yaml";
    const multi = new MultiError([{ path: [], error, at: { ...at, file } }]);
    expect(formatError(multi)).toContain("[https://ci:[Redacted]@conf/\\u001b[2J.yaml:4:13]");
    expect(JSON.stringify([multi, serializeError(multi)])).not.toContain("hunter2");
  });
});

describe("the position survives", () => {
  const collector = new Collector();
  collector.add(report, ["outer"]);
  collector.warn(report);
  const sent: unknown = JSON.parse(JSON.stringify(serializeError(report)));

  test.each<[string, readonly Failure[] | undefined]>([
    ["nesting", new MultiError([{ path: ["outer"], source: "boot", error: report }]).failures],
    ["collect", collect([err(report)], { pathOf: () => ["row"] })._unsafeUnwrapErr().failures],
    ["a Collector's errors", collector.finish()._unsafeUnwrapErr().failures],
    ["a Collector's warnings", collector.warnings],
    ["failuresOf", failuresOf([new ContextError("Could not start", { cause: report })])],
    ["split", report.split(ValidationError.is)[0]?.failures],
    ["toJSON", report.toJSON().failures],
    ["the stored format", (deserializeError(sent) as MultiError).failures],
  ])("%s", (_, failures) => {
    expect(failures?.map((failure) => failure.at)).toStrictEqual([at]);
  });

  test("collectAsync", async () => {
    const collected = await collectAsync([Promise.resolve(err(report))]);
    expect(collected._unsafeUnwrapErr().failures[0].at).toStrictEqual(at);
  });
});

test("an inner failure keeps its own position, or else takes the outer one", () => {
  const outer = { file: "main.yaml", line: 1, column: 1 };
  const inner = new MultiError([...report.failures, { path: [], error }]);
  const dissolved = new MultiError([{ path: [], error: inner, at: outer }]).failures;
  const wrapped = new ContextError("Could not start", { cause: inner });
  const opened = failuresOf(new MultiError([{ path: [], error: wrapped, at: outer }]));
  for (const failures of [dissolved, opened]) {
    expect(failures.map((failure) => failure.at)).toEqual([at, outer]);
  }
});

test("a failure without a position gains no key", () => {
  const multi = new MultiError([{ path: [], error }]);
  const copies = [multi, multi.toJSON(), serializeError(multi), { failures: failuresOf(multi) }];
  for (const { failures } of copies) expect(failures?.[0]).not.toHaveProperty("at");
});

test("a problem never has it", () => {
  const problem = toProblem(report);
  expect(problem.errors).toHaveLength(1);
  expect(JSON.stringify(problem)).not.toMatch(/shop\.yaml|"at"|"line"/);
});

test.each([
  "shop.yaml:4",
  { file: "shop.yaml" },
  { ...at, file: 7 },
  { ...at, line: "4" },
  { ...at, line: 0 },
  { ...at, column: 1.5 },
])("a stored position that is malformed is dropped, and its failure is kept: %j", (given) => {
  const failures = [{ path: ["a"], error: { name: "Error", message: "Bad" }, at: given }];
  const opened = deserializeError({ name: "MultiError", failures }) as MultiError;
  expect(opened.failures).toStrictEqual([{ path: ["a"], error: new Error("Bad") }]);
});

// Users have stored this format. Never edit the fixture.
test("format 1 with positions opens, and nothing in it is lost", () => {
  const text = readFileSync(new URL("format-1-positions.json", import.meta.url), "utf8");
  const opened = deserializeError(JSON.parse(text)) as MultiError;
  expect(opened.failures[0].at).toEqual(at);
  expect(serializeError(opened)).toStrictEqual(JSON.parse(text));
});
