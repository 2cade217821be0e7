import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  expectFunction,
  ignoreRejection,
  isPlainObject,
  isThenable,
  misuse,
  safely,
  setOwn,
} from "@muster/internal";
import type { MultiError } from "@muster/result";
import type { Result } from "neverthrow";
import { toVerdict } from "../keys/order.js";
import { LoadError } from "../modules/load-error.js";
import { isMissing } from "./error-code.js";
import { Installed } from "./installed.js";
import { matchPackages } from "./match-packages.js";
import { relativeName } from "./relative-name.js";
import { scan, type ScanProblem } from "./scan.js";

/** Where `findModules` looks, and how what it finds is imported. */
export interface FindModulesOptions {
  /**
   * Files, and folders to search recursively. One that is missing is an error.
   *
   * A search takes `.js`, `.mjs`, `.cjs`, `.ts`, `.mts` and `.cts` files. It leaves out declarations,
   * `*.test.*`, `*.spec.*`, `node_modules`, and any name that starts with `.` or `_`, unless you name
   * that path yourself. Links are followed, and each real file is taken once. TypeScript files load
   * only where the runtime can import them.
   */
  paths?: readonly (string | URL)[] | undefined;
  /**
   * Package names and patterns. A pattern ends in `*`, and may start with `@*` and a slash, for any
   * scope. Any other `*` is an error.
   *
   * A pattern matches the `dependencies` of the nearest `package.json`, and those of its dev, optional
   * and peer dependencies that are installed. A `package.json` with no name and no dependencies is
   * passed over. A package is resolved when it loads, as an `import` in `from` would resolve it, so a
   * missing one is reported with the other failed imports. That works under npm, pnpm and Yarn's
   * Plug'n'Play, and follows `--conditions`. For resolve hooks or `--preserve-symlinks`, pass `load`.
   */
  packages?: readonly string[] | undefined;
  /** A folder or a module's URL, where paths and packages are looked up. Default: the working directory. */
  from?: string | URL | undefined;
  /**
   * Your own importer, given a file's absolute path or a package's name. A test runner or a dev
   * server needs one: `(path) => import(path)`, or `require`. Default: the runtime's `import`.
   */
  load?: ((path: string) => unknown) | undefined;
  /** Given each file's absolute path, says whether to take it. Packages are not filtered. */
  filter?: ((path: string) => boolean) | undefined;
}

/** What one search found. Nothing has been imported. */
export interface Found {
  /** The real path of each file, by its path relative to `from`. */
  readonly files: Map<string, string>;
  /** The short name of each package, by its full name. */
  readonly packages: Map<string, string>;
  readonly installed: Installed;
  readonly errors: LoadError[];
}

/**
 * The search behind `findModules` and `findPlugins`. Throws a TypeError for wrong options.
 * With `needsProject`, a pattern is an error where there is no `package.json`.
 */
export function search(options: FindModulesOptions, needsProject: boolean): Found {
  const given: unknown = options;
  if (!isPlainObject(given)) throw misuse("options", "an object such as { paths }", given);
  const { paths = [], packages = [], from = ".", load, filter } = options;
  for (const [what, list] of Object.entries({ paths, packages })) {
    if (!Array.isArray(list)) throw misuse(what, "an array", list);
  }
  if (load !== undefined) expectFunction("load", load);
  if (filter !== undefined) expectFunction("filter", filter);
  const folder = toFolder(from);
  const roots = paths.map((path) => resolve(folder, toPath("each path", path)));
  const { files, problems } = scan(roots, filter && ((path) => applyFilter(filter, path)));
  const found: Found = {
    files: new Map(files.map(({ path, real }) => [relativeName(folder, path), real])),
    packages: new Map(),
    installed: new Installed(folder),
    errors: problems.map((problem) => toLoadError(folder, problem)),
  };

  for (const item of new Set(packages)) {
    if (typeof item !== "string") throw misuse("each package", "a string", item);
    const matches = matchPackages(item, found.installed, needsProject);
    if (matches.isErr()) found.errors.push(matches.error);
    // A full name goes before a pattern, and the first pattern before a later one.
    for (const [module, shortName] of matches.unwrapOr([])) {
      if (module === item || !found.packages.has(module)) found.packages.set(module, shortName);
    }
  }
  return found;
}

/** The items as a record in order of name, or the errors if there are any. */
export function toRecord<Item>(
  items: ReadonlyMap<string, Item>,
  errors: readonly LoadError[],
): Result<Record<string, Item>, MultiError<LoadError>> {
  // Not `Object.fromEntries`, which is several times slower with this many keys.
  const record: Record<string, Item> = {};
  for (const name of [...items.keys()].sort()) setOwn(record, name, items.get(name));
  return toVerdict(errors.map((error) => ({ path: [error.data.module], error }))).map(() => record);
}

function applyFilter(filter: (path: string) => unknown, path: string): boolean {
  const verdict = filter(path);
  if (!isThenable(verdict)) return !!verdict;
  // A promise is truthy, so every file would pass.
  ignoreRejection(verdict);
  throw new TypeError("Expected filter to return a boolean, got a promise");
}

function toLoadError(folder: string, { path, cause }: ScanProblem): LoadError {
  const module = relativeName(folder, path);
  if (!isMissing(cause)) return new LoadError({ module, reason: "failed" }, { cause });
  return new LoadError({ module, reason: "not-found" }, { help: `There is nothing at ${path}.` });
}

function isUrl(place: unknown): boolean {
  return place instanceof URL || (typeof place === "string" && place.startsWith("file:"));
}

function toPath(what: string, place: string | URL): string {
  if (isUrl(place)) return fileURLToPath(place);
  if (typeof place !== "string") throw misuse(what, "a string or a file URL", place);
  return place;
}

function toFolder(from: string | URL): string {
  const path = resolve(toPath("from", from));
  // If nothing is there, go by the spelling. What is then not found gets its own error.
  const looksLikeFolder = !isUrl(from) || String(from).endsWith("/");
  return (safely(() => statSync(path).isDirectory()) ?? looksLikeFolder) ? path : dirname(path);
}
