import { existsSync } from "node:fs";
import { join } from "node:path";
import { err, ok, type Result } from "neverthrow";
import { LoadError } from "../modules/load-error.js";
import { readManifest, type Installed, type Manifest } from "./installed.js";

/** A package, and its name without the fixed text of the pattern that it matched. */
export type Match = readonly [module: string, shortName: string];

/** A package that is listed here may rightly be absent, so a pattern takes it only if it is installed. */
const MAY_BE_ABSENT = ["devDependencies", "optionalDependencies", "peerDependencies"];
/** Captures the `@*` that stands for any scope, if it is there, and the text before the final `*`. */
const PATTERN = /^(@\*\/)?([^*]*)\*$/;

/** The packages that an item of `packages` stands for: itself, or the dependencies that match it. */
export function matchPackages(
  module: string,
  installed: Installed,
  needsProject: boolean,
): Result<Match[], LoadError> {
  const refuse = (help: string): Result<never, LoadError> =>
    err(new LoadError({ module, reason: "not-found" }, { help }));
  if (/^$|^[./]|[:\\]/.test(module)) {
    return refuse("That is not a package's name. Files and folders belong in `paths`.");
  }
  if (!module.includes("*")) return ok([[module, module]]);
  const [isPattern, anyScope, prefix = ""] = PATTERN.exec(module) ?? [];
  if (!isPattern) return refuse("A pattern ends in *, and may start with @*/. It has no other *.");

  function match(name: string): Match[] {
    const scope = anyScope ? /^@[^/]+\//.exec(name)?.[0] : "";
    if (scope === undefined || !name.startsWith(scope + prefix)) return [];
    const rest = name.slice(scope.length + prefix.length);
    return [[name, rest ? scope + rest : name]];
  }

  return readProject(module, installed).andThen((project) => {
    const help = `A pattern needs a package.json in or above ${installed.folder}.`;
    if (!project) return needsProject ? refuse(help) : ok([]);
    const present = namesIn(project, MAY_BE_ABSENT)
      .flatMap(match)
      .filter(([name]) => installed.locate(name));
    return ok([...namesIn(project, ["dependencies"]).flatMap(match), ...present]);
  });
}

/** The nearest `package.json`, passing over one that only sets `type` for a folder such as `dist`. */
function readProject(module: string, from: Installed): Result<Manifest | undefined, LoadError> {
  let project: Manifest | undefined;
  for (const folder of from.ancestors) {
    const file = join(folder, "package.json");
    if (!existsSync(file)) continue;
    try {
      project = readManifest(file);
    } catch (cause) {
      return err(new LoadError({ module, reason: "failed" }, { cause, help: `Check ${file}.` }));
    }
    if (project.name || namesIn(project, ["dependencies", ...MAY_BE_ABSENT]).length) break;
  }
  return ok(project);
}

function namesIn(manifest: Manifest, fields: readonly string[]): string[] {
  return fields.flatMap((field) => Object.keys(manifest[field] ?? {}));
}
