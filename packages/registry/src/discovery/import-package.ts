import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { LoadError } from "../modules/load-error.js";
import { withAdvice } from "./advice.js";
import { importConditions } from "./conditions.js";
import { errorCode } from "./error-code.js";
import type { Load } from "./import-file.js";
import { packageOf, type Installed } from "./installed.js";

/** Imports a package as a module in that folder would. Rejects with a LoadError if it is not installed. */
export async function importPackage(
  module: string,
  installed: Installed,
  load?: Load,
): Promise<unknown> {
  try {
    if (load) return await load(module);
    const { href } = await resolvePackage(module, installed);
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ href);
  } catch (cause) {
    const name = packageOf(module);
    if (saysMissing(cause, name) && !installed.locate(name)) {
      throw new LoadError({ module, reason: "not-found" }, { help: howToGet(name, installed) });
    }
    const resolving = resolvePackage(module, installed).then(fileURLToPath);
    throw withAdvice(module, cause, await resolving.catch(() => undefined));
  }
}

async function resolvePackage(module: string, { pnp, from }: Installed): Promise<URL> {
  const conditions = importConditions();
  if (pnp) return pathToFileURL(pnp.resolveRequest(module, from, { conditions }));
  // Node's own resolver takes a parent only behind a flag. This one is ESM only, and not small.
  const { moduleResolve } = await import("import-meta-resolve");
  return moduleResolve(module, pathToFileURL(from), conditions);
}

/** Reads the name in Node's or Yarn's message: what is missing may be a dependency of the package. */
function saysMissing(error: unknown, name: string): boolean {
  if (!/^(?:ERR_)?MODULE_NOT_FOUND$/.test(String(errorCode(error)))) return false;
  return /(?:['"]|tried to access )(.+)/.exec(String(error))?.[1]?.startsWith(name) === true;
}

function howToGet(name: string, { folder, pnp, ancestors }: Installed): string {
  if (!pnp && ancestors.some((path) => existsSync(join(path, ".pnp.cjs")))) {
    return "This project uses Yarn's Plug'n'Play. Run the program through yarn.";
  }
  return `It is not installed for ${folder}. Run: ${pnp ? "yarn add" : "npm install"} ${name}`;
}
