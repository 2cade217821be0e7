import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { expect, test } from "vitest";
import { root } from "./commands.js";
import { PROJECTS } from "./projects.js";

interface Locked {
  dependencies?: Record<string, string>;
  engines?: { node?: string };
  resolved?: string;
  optional?: boolean;
}

const lockedIn = (lock: string) =>
  (JSON.parse(readFileSync(join(root, lock), "utf8")) as { packages: Record<string, Locked> })
    .packages;
const packages = lockedIn("package-lock.json");
const ownInstalls = readdirSync(join(root, "tools"))
  .map((folder) => `tools/${folder}/package-lock.json`)
  .filter((lock) => existsSync(join(root, lock)));

const namesWhere = (isWrong: (locked: Locked) => unknown) =>
  ["package-lock.json", ...ownInstalls].flatMap((lock) =>
    Object.entries(lockedIn(lock)).flatMap(([name, locked]) =>
      isWrong(locked) ? `${lock}: ${name}` : [],
    ),
  );

test("every dependency runs on Node 20", () => {
  const needsNewer = ({ engines, optional }: Locked) =>
    !optional && !satisfies("20.20.0", engines?.node ?? "*");
  expect(namesWhere(needsNewer)).toEqual([]);
});

test("the lock file names no registry", () => {
  expect(namesWhere(({ resolved }) => resolved?.includes("://"))).toEqual([]);
});

test.each(PROJECTS)(
  "the root repeats the dependencies of %s, which an install from git needs",
  (workspace) => {
    const ranges = Object.entries(packages[workspace]!.dependencies ?? {}).map(([name, range]) => [
      name,
      name.startsWith("@muster/") ? "*" : range,
    ]);
    expect(Object.entries(packages[""]!.dependencies!)).toEqual(expect.arrayContaining(ranges));
  },
);
