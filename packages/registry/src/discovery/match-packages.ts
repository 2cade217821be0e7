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

/**
 * The packages that an item of `packages` stands for: itself or, for a pattern, the matching
 * dependencies of the project. Gives `undefined` for a pattern if there is no project.
 */
export function matchPackages(
  module: string,
  installed: Installed,
): Result<Match[] | undefined, LoadError> {
  const refuse = (help: string): Result<never, LoadError> =>
    err(new LoadError({ module, reason: "not-found" }, { help }));
  if (/^$|^[./]|[:\\]/.test(module)) {
    return refuse("That is not a package's name. Files and folders belong in `paths`.");
  }
  if (!module.includes("*")) return ok([[module, module]]);
  const [isPattern, anyScope, prefix = ""] = PATTERN.exec(module) ?? [];
  if (!isPattern) {
    return refuse("A pattern ends in *, and may start with @*/. It can have no other *.");
  }

  function match(name: string): Match[] {
    const scope = anyScope ? /^@[^/]+\//.exec(name)?.[0] : "";
    if (scope === undefined || !name.startsWith(scope + prefix)) return [];
    const rest = name.slice(scope.length + prefix.length);
    return [[name, rest ? scope + rest : name]];
  }

  return readProject(module, installed).map(
    (project) =>
      project && [
        ...namesIn(project, "dependencies").flatMap(match),
        ...MAY_BE_ABSENT.flatMap((field) => namesIn(project, field))
          .flatMap(match)
          .filter(([name]) => installed.locate(name)),
      ],
  );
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
    if (!isStub(project)) break;
  }
  return ok(project);
}

function isStub(manifest: Manifest): boolean {
  const fields = ["dependencies", ...MAY_BE_ABSENT];
  return !manifest.name && fields.every((field) => !namesIn(manifest, field).length);
}

function namesIn(manifest: Manifest, field: string): string[] {
  return Object.keys(manifest[field] ?? {});
}
