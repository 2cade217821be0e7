import { expectNumber } from "@muster/internal";
import type { Failure, MultiError } from "@muster/result";
import { ResultAsync } from "neverthrow";
import { toVerdict } from "../keys/order.js";
import { DEFAULT_TIMEOUT_MS } from "../waiting/within.js";
import { recentHosts } from "./recent-hosts.js";
import { awaitImport, startImport } from "./import-module.js";
import { LoadError } from "./load-error.js";
import { listModules, type Module, type Modules } from "./modules.js";

/** The options of {@link loadModules}. */
export interface LoadModulesOptions {
  /** How long each import may take, from 0 to `Infinity`. Default 10,000. */
  timeoutMs?: number | undefined;
}

/**
 * Imports all modules concurrently, so that they register themselves. A file that fails does not stop
 * the others, with one exception: Node 20 ends the process when an ES module imports a CommonJS file
 * that throws. The failures come in order of name, each with its module's name as its path.
 *
 * Do not await this at the top level of a module that those files import: each would wait for the
 * other until the deadline. To import a module only when its key is first used, see `Registry.lazy`.
 *
 * @example
 * ```ts
 * const loaded = await loadModules({ "./csv.js": () => import("./csv.js") });
 * ```
 */
export function loadModules(
  modules: Modules,
  { timeoutMs = DEFAULT_TIMEOUT_MS }: LoadModulesOptions = {},
): ResultAsync<void, MultiError<LoadError>> {
  expectNumber("timeoutMs", timeoutMs);
  return new ResultAsync(importAll(listModules(modules), timeoutMs).then(toVerdict));
}

/** The failures of all the imports, or of those that ended before `signal` fired. */
export async function importAll(
  modules: readonly Module[],
  timeoutMs: number,
  signal?: AbortSignal,
): Promise<Failure<LoadError>[]> {
  const hosts = recentHosts();
  hosts.importing++;
  const errors = await Promise.all(
    modules.map((module) => awaitImport(module[0], startImport(module), timeoutMs, signal)),
  );
  hosts.importing--;
  return errors.filter(LoadError.is).map((error) => ({ path: [error.data.module], error }));
}
