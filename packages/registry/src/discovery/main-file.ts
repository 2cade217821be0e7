import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { isPlainObject } from "@muster/internal";
import { importConditions } from "./conditions.js";
import type { Manifest } from "./installed.js";

/** A relative path that stays inside its package, and means the same as a URL. */
const SIMPLE_PATH = /^\.\/(?!.*\.\.)[\w./-]+$/;

/**
 * The file that importing this package runs, if its manifest names one directly. Anything else is left
 * to the full resolver. Loading that resolver takes longer than finding 200 plugins does.
 */
export function mainFileOf(folder: string, manifest: Manifest): string | undefined {
  const { main, exports = `./${typeof main === "string" ? main : "index.js"}` } = manifest;
  const target = choose(exports, importConditions().add("default"));
  if (typeof target !== "string" || !SIMPLE_PATH.test(target)) return undefined;
  const file = join(folder, target);
  return existsSync(file) && statSync(file).isFile() ? file : undefined;
}

/** As in Node, the first condition that matches and leads to a target wins. */
function choose(exports: unknown, conditions: ReadonlySet<string>): unknown {
  if (!isPlainObject(exports)) return exports;
  return Object.keys(exports)
    .filter((key) => key === "." || conditions.has(key))
    .map((key) => choose(exports[key], conditions))
    .find((target) => target !== undefined);
}
