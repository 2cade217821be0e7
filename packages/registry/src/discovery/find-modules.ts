import type { MultiError } from "@muster/result";
import type { Result } from "neverthrow";
import type { LoadError } from "../modules/load-error.js";
import type { Modules } from "../modules/modules.js";
import { importFile } from "./import-file.js";
import { importPackage } from "./import-package.js";
import { search, toRecord, type FindModulesOptions } from "./search.js";

export type { FindModulesOptions };

/**
 * Lists modules on disk and imports none. Hand them to `loadModules`, `registry.lazy` or the option
 * `modules` of `host.start`. Loading a module runs it with all the rights of your process, so search
 * only places that you trust.
 *
 * This is for files that register themselves. For other people's plugins, see `findPlugins`. A bundle
 * has no folders to search: generate the list with `muster-registry index` instead.
 *
 * @example
 * ```ts
 * findModules({ paths: ["./formats"], packages: ["acme-format-*"], from: import.meta.url });
 * // Ok({ "./formats/csv.js": () => import(…), "acme-format-xml": () => import(…) })
 * ```
 */
export function findModules(
  options: FindModulesOptions = {},
): Result<Modules, MultiError<LoadError>> {
  const { files, packages, installed, errors } = search(options, true);
  const { load } = options;
  const modules = new Map<string, Modules[string]>();
  for (const [name, path] of files) modules.set(name, () => importFile(name, path, load));
  for (const name of packages.keys()) modules.set(name, () => importPackage(name, installed, load));
  return toRecord(modules, errors);
}
