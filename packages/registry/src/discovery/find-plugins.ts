import { sep } from "node:path";
import { expectKnownKeys, safely } from "@muster/internal";
import type { MultiError } from "@muster/result";
import type { Result } from "neverthrow";
import { quoteSome } from "../keys/quote.js";
import { LoadError } from "../modules/load-error.js";
import { keyOfModule } from "../modules/modules.js";
import type { AvailablePlugin, Plugins } from "../modules/plugins.js";
import { importFile } from "./import-file.js";
import { importPackage } from "./import-package.js";
import { packageOf, readManifest } from "./installed.js";
import { mainFileOf } from "./main-file.js";
import { checkPeer, expectPeer, type Peer } from "./peer.js";
import { search, toRecord, type FindModulesOptions } from "./search.js";

/** The options of `findModules`, and `peer`. */
export interface FindPluginsOptions extends FindModulesOptions {
  /**
   * Your tool. A package whose `peerDependencies` range for `name` leaves `version` out is still
   * listed, but fails to load with the reason `incompatible`, before any of its code runs. A package
   * with no range, or with one such as `workspace:^`, is not checked. A prerelease passes if it or
   * its release is in the range.
   */
  peer?: Peer | undefined;
}

const OPTIONS = ["paths", "packages", "from", "load", "filter", "peer"];

/**
 * Lists the plugins that are installed, for the option `plugins` of `host.start`. It reads each
 * `package.json` and imports nothing, so a plugin that the config does not name cannot break the tool.
 *
 * A plugin's name is the part of its package's name that a pattern's `*` stands for. Under a pattern
 * for any scope, it keeps its scope: `@acme/epub`. A package that is listed in full keeps its whole
 * name; otherwise the first pattern that matches decides. A file is named without its extension, and
 * an `index` file by its folder. If two get one name, that name fails to load.
 *
 * It fails for a missing path, a malformed pattern, or a project's `package.json` that cannot be read.
 * Where there is no `package.json`, a pattern matches nothing.
 *
 * @example
 * ```ts
 * findPlugins({ packages: ["docsmith-plugin-*"], peer: { name: "docsmith", version: "2.1.0" } });
 * // Ok({ pdf: { load, package: "docsmith-plugin-pdf", version: "1.0.0", description, manifest } })
 * ```
 */
export function findPlugins(
  options: FindPluginsOptions = {},
): Result<Plugins, MultiError<LoadError>> {
  expectKnownKeys("findPlugins", options, OPTIONS);
  const { load, peer } = options;
  if (peer !== undefined) expectPeer(peer);
  const { files, packages, installed, errors } = search(options, false);
  const plugins = new Map<string, AvailablePlugin>();
  const modulesByName = new Map<string, string[]>();

  function add(name: string, module: string, plugin: AvailablePlugin): void {
    const modules = [...(modulesByName.get(name) ?? []), module].sort();
    modulesByName.set(name, modules);
    plugins.set(name, modules.length > 1 ? ambiguous(name, modules) : plugin);
  }

  for (const [module, path] of files) {
    const name = keyOfModule(module);
    add(name, module, { load: () => importFile(name, path, load) });
  }
  for (const [module, name] of packages) {
    const folder = installed.locate(packageOf(module));
    // The import reports a broken package, and only if the config names it.
    const manifest = folder ? safely(() => readManifest(`${folder}${sep}package.json`)) : undefined;
    const { version, description } = manifest ?? {};
    add(name, module, {
      async load() {
        if (peer && manifest) await checkPeer(module, manifest, peer);
        const isDirect =
          folder && manifest && !load && !installed.pnp && module === packageOf(module);
        const file = isDirect && mainFileOf(folder, manifest);
        return file ? importFile(module, file) : importPackage(module, installed, load);
      },
      package: module,
      ...(typeof version === "string" && { version }),
      ...(typeof description === "string" && { description }),
      ...(manifest && { manifest }),
    });
  }
  return toRecord(plugins, errors);
}

function ambiguous(name: string, modules: readonly string[]): AvailablePlugin {
  const detail = `${quoteSome(modules, " and ")} have the same plugin name`;
  const help = "Remove all but one. A package that `packages` lists in full keeps its whole name.";
  return {
    load: () => Promise.reject(new LoadError({ module: name, reason: "failed", detail }, { help })),
  };
}
