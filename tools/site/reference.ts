import { join } from "node:path";
import {
  Application,
  Converter,
  ReflectionKind,
  TSConfigReader,
  type DeclarationReflection,
  type TypeDocOptions,
} from "typedoc";
import type { PluginOptions } from "typedoc-plugin-markdown";
import { ENTRY_POINTS } from "../api/entry-points.js";
import { root } from "../workspace/commands.js";

/** Writes a page for each export into `folder`. Gives what is missing from their doc comments. */
export async function writeReference(folder: string): Promise<string[]> {
  const options: TypeDocOptions & PluginOptions = {
    name: "Reference",
    entryPoints: ENTRY_POINTS.map(sourceOf),
    tsconfig: join(import.meta.dirname, "tsconfig.reference.json"),
    plugin: [import.meta.resolve("typedoc-plugin-markdown")],
    out: folder,
    readme: "none",
    entryFileName: "index",
    excludeExternals: true,
    disableSources: true,
    skipErrorChecking: true,
    // A signature may use a type that callers never need to name.
    validation: { notExported: false },
    logLevel: "Warn",
    hidePageHeader: true,
    useCodeBlocks: true,
    blockTagsPreserveOrder: ["@example"],
    sanitizeComments: true,
    indexFormat: "table",
    parametersFormat: "table",
    groupOrder: ["Functions", "Classes", "Variables", "*"],
    // Without its type parameters, which Vue would take for a tag.
    pageTitleTemplates: { member: ({ rawName }) => rawName.replace(/<.*/, "") },
  };
  const app = await Application.bootstrapWithPlugins(options, [new TSConfigReader()]);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const entry of ENTRY_POINTS) {
      const module = project.children?.find(({ name }) => name === moduleNameOf(entry));
      if (module) module.name = entry.specifier;
    }
  });
  const project = await app.convert();
  if (!project) throw new Error("TypeDoc could not read the libraries.");
  // An error class extends a call of `defineError`, whose source would be quoted under each member.
  for (const member of Object.values(project.reflections)) {
    if ("inheritedFrom" in member) member.inheritedFrom = undefined;
  }
  app.validate(project);
  await app.generateOutputs(project);

  const gaps = (project.children ?? []).flatMap((module) => module.children ?? []).flatMap(gapsOf);
  const hasComplained = app.logger.hasErrors() || app.logger.hasWarnings();
  return hasComplained ? [...gaps, "TypeDoc reported the problems above."] : gaps;
}

function sourceOf({ library, entry }: (typeof ENTRY_POINTS)[number]): string {
  return join(root, "packages", library, "src", `${entry}.ts`);
}

/** What TypeDoc calls an entry point. */
function moduleNameOf({ library, entry }: (typeof ENTRY_POINTS)[number]): string {
  return entry === "index" ? `${library}/src` : `${library}/src/${entry}`;
}

function gapsOf(exported: DeclarationReflection): string[] {
  if (exported.kindOf(ReflectionKind.Reference)) return [];
  const comments = [exported, ...exported.getAllSignatures()].flatMap((it) => it.comment ?? []);
  if (!comments.some(({ summary }) => summary.length)) return [`${exported.name} has no comment.`];
  const lacksExample =
    exported.kindOf(ReflectionKind.Function) && !comments.some((it) => it.getTag("@example"));
  return lacksExample ? [`${exported.name} has no @example.`] : [];
}
