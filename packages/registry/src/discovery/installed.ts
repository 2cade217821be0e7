import { existsSync, readFileSync, realpathSync } from "node:fs";
import Module from "node:module";
import { dirname, join, sep } from "node:path";
import { isPlainObject, safely } from "@muster/internal";

/** A parsed `package.json`. */
export type Manifest = Record<string, unknown>;

/** The part of Yarn's Plug'n'Play API that is used here. Both methods throw for a missing package. */
interface PnpApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
  resolveRequest(request: string, issuer: string, options: { conditions: Set<string> }): string;
}

/** The packages that a module in one folder can import, from `node_modules` or by Plug'n'Play. */
export class Installed {
  /** The real path of the folder, with a final separator. */
  readonly from: string;
  /** The folder and all above it, nearest first. */
  readonly ancestors: string[] = [];
  /** Set if the process runs under Plug'n'Play, and the folder is in such a project. */
  readonly pnp: PnpApi | undefined;

  constructor(readonly folder: string) {
    // Node looks packages up from a module's real path, which is what makes pnpm's links work.
    let path = existsSync(folder) ? realpathSync(folder) : folder;
    this.from = join(path, sep);
    while (this.ancestors.push(path) && path !== dirname(path)) path = dirname(path);
    const { findPnpApi } = Module as { findPnpApi?: (path: string) => PnpApi | null };
    this.pnp = findPnpApi?.(this.from) ?? undefined;
  }

  /** The folder of a package, if it is installed. */
  locate(name: string): string | undefined {
    if (this.pnp) {
      const found = safely(() => this.pnp?.resolveToUnqualified(name, this.from));
      return found && existsSync(found) ? found : undefined;
    }
    for (const folder of this.ancestors) {
      const path = `${folder}${sep}node_modules${sep}${name}`;
      if (existsSync(path)) return path;
    }
    return undefined;
  }
}

/** Throws if the file cannot be read or does not hold a JSON object. */
export function readManifest(file: string): Manifest {
  const parsed: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  if (!isPlainObject(parsed)) throw new TypeError("Expected package.json to hold an object");
  return parsed;
}

/** `@acme/cards/extra` gives `@acme/cards`. */
export function packageOf(module: string): string {
  return module.split("/", module.startsWith("@") ? 2 : 1).join("/");
}
