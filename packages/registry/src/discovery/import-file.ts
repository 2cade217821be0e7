import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { importFailure } from "../modules/import-failure.js";
import { LoadError } from "../modules/load-error.js";
import { errorCode } from "./error-code.js";

/** A caller's own importer. */
export type Load = (path: string) => unknown;

const NO_TYPESCRIPT =
  "This runtime cannot import TypeScript. Under a test runner or a dev server, give findModules " +
  "your own importer: `load: (path) => import(path)`. Otherwise search the compiled files, or use tsx.";
const NO_IMPORT = "This sandbox has no `import`. Under jest, give findModules `load: require`.";

/** Imports the file at an absolute path, which goes by the name `module`. */
export async function importFile(module: string, path: string, load?: Load): Promise<unknown> {
  try {
    if (load) return await load(path);
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(path).href);
  } catch (cause) {
    throw withAdvice(module, cause, path);
  }
}

/**
 * A LoadError with help, if the importer is at fault or `file` leads to a syntax error.
 * Otherwise `cause` as it is.
 */
export function withAdvice(module: string, cause: unknown, file: string | undefined): unknown {
  if (file && (cause as Partial<Error> | null | undefined)?.name === "SyntaxError") {
    const node = process.versions.pnp ? "yarn node" : "node";
    return importFailure(module, cause, `${node} ${/[^\w@+./:-]/.test(file) ? `"${file}"` : file}`);
  }
  const isSandboxed = String(errorCode(cause)).startsWith("ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING");
  if (!isSandboxed && !needsTypeScript(cause)) return cause;
  const help = isSandboxed ? NO_IMPORT : NO_TYPESCRIPT;
  return new LoadError({ module, reason: "failed" }, { cause, help });
}

/** The file is TypeScript, or imports `x.js` where there is only `x.ts`. */
function needsTypeScript(error: unknown): boolean {
  const code = errorCode(error);
  if (code === "ERR_UNKNOWN_FILE_EXTENSION") return /"\.[cm]?ts"/.test(String(error));
  const stem = code === "ERR_MODULE_NOT_FOUND" && /'(.+?\.[cm]?)js'/.exec(String(error))?.[1];
  return !!stem && existsSync(`${stem}ts`);
}
