import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { extname, sep } from "node:path";
import { sortBy } from "@muster/internal";

/** A module's path as it was reached, and with its links resolved. */
export interface FoundFile {
  path: string;
  real: string;
}

/** A path that could not be searched. `cause` is the file system's error, the filter's, or a TypeError. */
export interface ScanProblem {
  path: string;
  cause: unknown;
}

const MODULE = /\.[cm]?[jt]s$/;
const HIDDEN = /^[._]|^node_modules$/;
const NOT_FOR_RUNNING = /\.(?:test|spec)\.|\.d\.(?:[^.]+\.)?[cm]?ts$/;

/**
 * Finds the modules at or under some absolute paths, each real file once. A path that is asked for
 * by name is taken even if a search would leave it out, but every file must pass `filter`.
 */
export function scan(
  roots: readonly string[],
  filter: (path: string) => boolean = () => true,
): { files: FoundFile[]; problems: ScanProblem[] } {
  const files: FoundFile[] = [];
  const problems: ScanProblem[] = [];
  const seen = new Set<string>();
  // Links are followed last, so that a file which is also reached directly keeps its own name.
  const links: string[] = [];

  function take(path: string, real: string, isFolder: boolean): void {
    if (seen.has(real)) return;
    guard(path, () => {
      // Not marked as seen: the filter may yet take this file under the name of a link.
      if (!isFolder && !filter(path)) return;
      seen.add(real);
      if (isFolder) search(withSeparator(path), withSeparator(real));
      else files.push({ path, real });
    });
  }

  function search(folder: string, realFolder: string): void {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of sortBy(entries, ({ name }) => name)) {
      const { name } = entry;
      if (HIDDEN.test(name)) continue;
      if (entry.isSymbolicLink()) links.push(folder + name);
      else if (entry.isDirectory() || (entry.isFile() && isModule(name))) {
        take(folder + name, realFolder + name, entry.isDirectory());
      }
    }
  }

  function guard(path: string, work: () => void): void {
    try {
      work();
    } catch (cause) {
      problems.push({ path, cause });
    }
  }

  for (const root of [...new Set(roots)].sort()) {
    guard(root, () => {
      const isFolder = statSync(root).isDirectory();
      if (!isFolder && !MODULE.test(root)) {
        throw new TypeError("Expected a folder, or a .js, .mjs, .cjs, .ts, .mts or .cts file");
      }
      take(root, realpathSync(root), isFolder);
    });
  }
  for (const link of links) {
    guard(link, () => {
      const name = link.slice(link.lastIndexOf(sep) + 1);
      // A broken link matters only if it could have led to a module.
      if (extname(name) && !isModule(name) && !existsSync(link)) return;
      const stats = statSync(link);
      if (stats.isDirectory() || (stats.isFile() && isModule(name))) {
        take(link, realpathSync(link), stats.isDirectory());
      }
    });
  }
  return { files, problems };
}

function isModule(name: string): boolean {
  return MODULE.test(name) && !NOT_FOR_RUNNING.test(name);
}

function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}
