// Copies of two releases must work together in one process. These are the real older builds to try.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";
import { mustRun, root, run, tool, writeFiles } from "../workspace/commands.js";
import { scratchFolder } from "./project.js";

/** The commit of each older release, oldest first. */
export const OLDER_RELEASES = ["d58afe9", "04326f7"] as const;
export type Release = (typeof OLDER_RELEASES)[number];

type Library = "result" | "registry" | "strategy";

/** Whether this clone has the commit. A shallow one has not. */
export function isInHistory(commit: string): boolean {
  try {
    return run(root, "git", "cat-file", "-e", `${commit}^{commit}`).status === 0;
  } catch {
    // Git is not installed.
    return false;
  }
}

/**
 * Builds libraries of an older release with that release's own build config. In `folder`, a program
 * can then import `./older/strategy.mjs` for that release, and `@muster/strategy` for this one.
 */
function buildRelease(commit: Release, libraries: readonly Library[], folder: string): void {
  const older = join(folder, "older");
  const archive = join(folder, "older.tar");
  mkdirSync(join(older, "node_modules/@muster"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  mustRun(root, "git", "archive", `--output=${archive}`, commit);
  mustRun(older, "tar", "-xf", archive);
  for (const name of ["internal", ...libraries]) {
    const source = join(older, "packages", name);
    symlinkSync(source, join(older, "node_modules/@muster", name), "junction");
    if (name === "internal") continue;
    mustRun(source, tool("tsup"), "--no-dts", "--silent");
    writeFiles(older, { [`${name}.mjs`]: `export * from "@muster/${name}";` });
  }
}

/**
 * Declares the same tests once for each older release. `project()` builds the release on first use
 * and gives a folder to run programs in. In a clone without that commit, the tests are skipped.
 *
 * @param libraries What to build besides `result`.
 */
export function describeOlderReleases(
  libraries: readonly Exclude<Library, "result">[],
  declareTests: (project: () => string, release: Release) => void,
): void {
  for (const release of OLDER_RELEASES) {
    const isAvailable = isInHistory(release);
    const notice = `SKIPPED: release ${release} is not in this clone's git history`;
    if (!isAvailable) console.warn(notice);

    describe.runIf(isAvailable)(isAvailable ? `beside release ${release}` : notice, () => {
      const folder = isAvailable ? scratchFolder() : "";
      let isBuilt = false;
      declareTests(() => {
        if (!isBuilt) buildRelease(release, ["result", ...libraries], folder);
        isBuilt = true;
        return folder;
      }, release);
    });
  }
}
