import { pathToFileURL } from "node:url";
import { withAdvice } from "./advice.js";

/** A caller's own importer. */
export type Load = (path: string) => unknown;

/** Imports the file at an absolute path. `module` is its name in errors. */
export async function importFile(module: string, path: string, load?: Load): Promise<unknown> {
  try {
    if (load) return await load(path);
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(path).href);
  } catch (cause) {
    throw withAdvice(module, cause, path);
  }
}
