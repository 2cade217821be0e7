import { expectFunction, isPlainObject, misuse } from "@muster/internal";
import { fileOf, type Source } from "../keys/source.js";

/**
 * Ways to import modules, keyed by `./relative/path.js` or by package name. `findModules`,
 * `muster-registry index` and Vite's `import.meta.glob` all make one.
 */
export type Modules = Record<string, () => Promise<unknown>>;

/** One module's name and the way to import it. `read` is given what was imported, and may throw to refuse it. */
export type Module = readonly [name: string, load: () => unknown, read?: (loaded: unknown) => void];

/** The modules in order of name. Throws a TypeError if `modules` is something else. */
export function listModules(modules: Modules): Module[] {
  const expected = "a record of import functions, not a Result or a promise of one";
  if (!isPlainObject(modules)) throw misuse("modules", expected, modules);
  const listed = Object.keys(modules)
    .sort()
    .map((name) => [name, modules[name]] as Module);
  for (const [name, load] of listed) expectFunction(`module ${name}`, load);
  return listed;
}

/** A relative or absolute path, capturing its last folder (unless that is dots) and its file's stem. */
const PATH = /^(?=[./]).*?(?:\/([^/.][^/]*))?\/([^/]+?)(?:\.[^./]*)?$/;

/** `./formats/csv.js` and `./formats/csv/index.js` give `csv`. A package keeps its whole name. */
export function keyOfModule(name: string): string {
  const [, folder, stem = name] = PATH.exec(name) ?? [];
  return (stem === "index" && folder) || stem;
}

/** Whether `source` seems to be in this module, going by its path or its package's name. */
export function isFileOf(module: string, source: Source): boolean {
  return !!fileOf(source)
    ?.replaceAll("\\", "/")
    .includes(module.replace(/^(?:\.*\/)*/, "/"));
}
