import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it, onTestFinished } from "vitest";

/** Runs a program on the built package, with one build as `a` and the other as `b`. */
function inBothOrders(program: string): unknown[] {
  const source = `
    import { createRequire } from "node:module";
    import { err, ok } from "neverthrow";
    import * as esm from "@muster/strategy";
    const cjs = createRequire(process.cwd() + "/")("@muster/strategy");
    if (cjs.choose === esm.choose) throw new Error("Expected two builds");
    const main = async (a, b) => { ${program} };
    console.log(JSON.stringify([await main(esm, cjs), await main(cjs, esm)]));`;
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const args = ["--input-type=module", "--eval", source];
  return JSON.parse(execFileSync(process.execPath, args, { cwd, encoding: "utf8" })) as unknown[];
}

it("exports the same names from both builds, and no others", () => {
  const names =
    `CircuitOpenError ExhaustedError NoStrategyError OverloadedError all and asyncStrategy balance
    choose circuitBreaker compose composeSchema condition dispatch fallback intercept limit not or perKey protect
    race rateLimit retry retryBudget share strategy swappable timeout wrap wrapAsync`.split(/\s+/);
  expect(inBothOrders("return Object.keys(a).sort();")).toEqual([names, names]);
});

it("combines, explains and recognises what the other build made", () => {
  const results = inBothOrders(`
    const no = a.condition("no", () => false);
    const skipped = a.strategy("skipped", () => ok(1), { when: b.not(a.or(no, b.not(no))) });
    const bad = a.strategy("bad", () => err("down"));
    const tree = b.fallback([skipped, a.all([b.swappable(bad)]), b.wrap(bad, (x, next) => next(x))]);
    const { error } = tree.run(1);
    const sources = error.cause.failures.map(({ source }) => source);
    return [a.ExhaustedError.is(error), sources, tree.explain(1).members[0].reason];`);
  const expected = [true, ["all > swappable", "bad"], "not (no or not no)"];
  expect(results).toEqual([expected, expected]);
});

it("carries a deadline, its events and its count across the builds, and lets the process end", () => {
  const results = inBothOrders(`
    const breaker = a.circuitBreaker(b.asyncStrategy("hang", () => new Promise(() => {})), { failures: 1 });
    const outer = b.asyncStrategy("outer", (x, context) => a.timeout(breaker, 1e9).run(x, context));
    const log = [];
    const onEvent = ({ type, strategy }) => log.push(type + " " + strategy);
    const { error } = await b.timeout(outer, 1).run(1, { onEvent });
    return [error.name, breaker.state, log];`);
  const expected = [
    "TimeoutError",
    "open",
    ["start outer", "start hang", "abort hang", "failure outer"],
  ];
  expect(results).toEqual([expected, expected]);
});

it("has types that combine across the builds, and that a library can re-export", () => {
  const folder = mkdtempSync(join(tmpdir(), "muster-strategy-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const modules = fileURLToPath(new URL("../../../node_modules", import.meta.url));
  symlinkSync(modules, join(folder, "node_modules"), "junction");
  writeFileSync(
    join(folder, "member.cts"),
    `import { retry, strategy } from "@muster/strategy";
     import { ok } from "neverthrow";
     export const half = retry(strategy("half", (x: { n: number }) => ok(x.n / 2)));`,
  );
  writeFileSync(
    join(folder, "main.mts"),
    `import { all, circuitBreaker, dispatch, fallback, swappable } from "@muster/strategy";
     import { half } from "./member.cjs";
     export const table = dispatch("kind", { half: fallback([circuitBreaker(half)]) });
     export const live = swappable(all([table]));
     export const n: number = await table.run({ kind: "half", n: 1 }).unwrapOr(0);`,
  );
  const program = ts.createProgram([join(folder, "main.mts")], {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    exactOptionalPropertyTypes: true,
    declaration: true,
    preserveSymlinks: true,
    skipDefaultLibCheck: true,
    types: [],
  });
  const problems = ts.getPreEmitDiagnostics(program);
  expect(problems.map((each) => ts.flattenDiagnosticMessageText(each.messageText, " "))).toEqual(
    [],
  );
});
