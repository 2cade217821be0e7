import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { duration, report, round } from "../report.js";

const COUNT = 200;
const names = Array.from({ length: COUNT }, (_, n) => `tool-plugin-${n}`);
const project = mkdtempSync(join(tmpdir(), "muster-bench-"));

/** Each plugin is one line in one file, which is the cheapest that importing them all can be. */
function writeProject(): void {
  const dependencies = Object.fromEntries(names.map((name) => [name, "1.0.0"]));
  writeFileSync(join(project, "package.json"), JSON.stringify({ name: "site", dependencies }));
  for (const name of names) {
    const folder = join(project, "node_modules", name);
    const manifest = { name, version: "1.0.0", type: "module", exports: "./index.js" };
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, "package.json"),
      JSON.stringify({ ...manifest, peerDependencies: { caret: "^2.0.0", other: ">=2 <4" } }),
    );
    writeFileSync(join(folder, "index.js"), "export default { start() {} };");
  }
}

/** The nanoseconds that a fresh process in the project takes over `work`, with Muster imported. */
function timeOf(work: string): number {
  const program = `import { defineHost } from "${import.meta.resolve("@muster/registry")}";
    import { findPlugins } from "${import.meta.resolve("@muster/registry/node")}";
    const start = performance.now();
    ${work}
    console.log((performance.now() - start) * 1e6);`;
  const args = ["--input-type=module", "--eval", program];
  return Number(execFileSync(process.execPath, args, { cwd: project }).toString());
}

const findAndStart = (peer: string): string => `
  const peer = { name: "${peer}", version: "2.1.0" };
  const plugins = findPlugins({ packages: ["tool-plugin-*"], peer })._unsafeUnwrap();
  const app = (await defineHost("tool").start({ plugins, config: { 7: true } }))._unsafeUnwrap();
  if (Object.keys(plugins).length !== ${COUNT} || app.plugins.length !== 1) process.exit(1);`;

const WORKS = [
  findAndStart("caret"),
  findAndStart("other"),
  `await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));`,
];

try {
  writeProject();
  const rounds = Array.from({ length: 15 }, () => WORKS.map(timeOf));
  const [caret = NaN, other = NaN, all = NaN] = WORKS.map(
    (_, side) =>
      rounds.map((times) => times[side] ?? NaN).sort((a, b) => a - b)[rounds.length >> 1],
  );
  const row = (work: string, ours: number) => ({
    work,
    figure: round(ours / all),
    value: ours / all,
    detail: `${duration(ours)} against ${duration(all)}`,
  });
  const work = `finding ${COUNT} plugin packages and starting one, over importing them all`;
  report({ ...row(work, caret), atMost: 0.25 });
  report(row("the same, if its peer range is not like `^2.0.0`, so that semver is loaded", other));
} finally {
  rmSync(project, { recursive: true });
}
