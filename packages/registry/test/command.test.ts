import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "./project.js";

const read = (project: Project, name: string) => readFileSync(project.path(name), "utf8");

test("writes a typed index under the compiled names, leaving out its own output", () => {
  const project = new Project({
    "p/b.ts": "",
    "p/a b/index.mts": "",
    "p/b.test.ts": "",
    "p/c.cjs": "",
  });
  const args = ["index", "p", "--out", "p/all.ts"];
  expect(project.command(...args)).toEqual({
    code: 0,
    stdout: "Wrote p/all.ts (3 modules)\n",
    stderr: "",
  });
  expect(read(project, "p/all.ts").split("\n").slice(1)).toEqual([
    "export const modules: Record<string, () => Promise<unknown>> = {",
    '  "./a b/index.mjs": () => import("./a b/index.mjs"),',
    '  "./b.js": () => import("./b.js"),',
    '  "./c.cjs": () => import("./c.cjs"),',
    "};",
    "",
  ]);
  expect(project.command(...args).stdout).toBe("p/all.ts is up to date (3 modules)\n");
  expect(readdirSync(project.path("p"))).toHaveLength(5);
});

test("--check exits 1 while the index is missing or stale, and writes nothing", () => {
  const project = new Project({ "p/a.js": "" });
  const args = ["index", "p", "--out", "new/all.js"];
  const check = () => project.command(...args, "--check");
  expect(check()).toMatchObject({ code: 1, stderr: expect.stringContaining("is missing") });
  expect(existsSync(project.path("new"))).toBe(false);

  project.command(...args);
  const written = read(project, "new/all.js").replaceAll("\n", "\r\n");
  project.write({ "new/all.js": written });
  expect(check().code).toBe(0);

  project.write({ "p/b.js": "" });
  expect(check()).toEqual({
    code: 1,
    stdout: "",
    stderr: "new/all.js is stale. Run: muster-registry index p --out new/all.js\n",
  });
  expect(read(project, "new/all.js")).toBe(written);
});

test("names every file that cannot be imported everywhere, and writes nothing", () => {
  const project = new Project({
    "p/a#1.js": "",
    "p/50%/b.js": "",
    "p/c?.js": "",
    "p/d.js": "",
    "p/d.ts": "",
  });
  const { code, stderr } = project.command("index", "p", "--out", "all.ts");
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => line.split(":")[0]),
  ).toEqual([
    "Rename ./p/50%/b.js",
    "Rename ./p/a#1.js",
    "Rename ./p/c?.js",
    "Remove ./p/d.js or ./p/d.ts",
  ]);
  expect([code, existsSync(project.path("all.ts"))]).toEqual([2, false]);
});

test("keeps a file that it did not write", () => {
  const project = new Project({ "p/index.ts": "export const mine = 1;" });
  expect(project.command("index", "p", "--out", "p/index.ts").code).toBe(2);
  expect(read(project, "p/index.ts")).toBe("export const mine = 1;");
});

test("--help shows the usage", () => {
  const { code, stdout } = new Project().command("index", "--help");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Usage: [^]*--check/)]);
});

test.each([
  ["", "Usage:"],
  ["list", 'Unknown command "list"'],
  ["index --out a.ts", "Expected one folder"],
  ["index p", "Expected --out"],
  ["index p --out a.json", "Expected --out"],
  ["index p --out a.ts --force", "Unknown option '--force'"],
  ["index typo --out a.ts", "There is nothing at"],
  ["index p --out p/a.js/b.ts", "p/a.js"],
])("%j exits 2 with %j and no stack", (line, message) => {
  const { code, stderr } = new Project({ "p/a.js": "" }).command(
    ...line.split(" ").filter(Boolean),
  );
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("--types needs a TypeScript index, and --check names the flag in its advice", () => {
  const project = new Project({ "p/_shared.ts": "" });
  expect(project.command("index", "p", "--out", "all.js", "--types")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("because of --types"),
  });
  const args = ["index", "p", "--out", "all.ts"];
  project.command(...args);
  expect(project.command(...args, "--types", "--check").stderr).toBe(
    "all.ts is stale. Run: muster-registry index p --out all.ts --types\n",
  );
  project.command(...args, "--types");
  expect(read(project, "all.ts")).toContain("export type Entries = never;");
});
