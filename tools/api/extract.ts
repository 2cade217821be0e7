import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root } from "../workspace/commands.js";
import type { ENTRY_POINTS } from "./entry-points.js";

/** Writes the API report of a built entry point into `folder`, and gives the file's path. */
export function extract(
  { library, entry, report }: (typeof ENTRY_POINTS)[number],
  folder: string,
): string {
  const projectFolder = join(root, "packages", library);
  const types = join(projectFolder, "dist", `${entry}.d.ts`);
  const reportTempFolder = join(root, "tools", "dist", "api-temp");
  mkdirSync(folder, { recursive: true });
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(projectFolder, "package.json"),
    configObject: {
      projectFolder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { strict: true, module: "nodenext", target: "es2022", types: [] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: folder,
        reportTempFolder,
        // A type that is not exported still shapes the signatures that use it.
        includeForgottenExports: true,
      },
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => (message.handled = !/error/.test(message.logLevel)),
  });
  if (errorCount > 0) throw new Error(`API Extractor could not read ${types}`);
  return join(folder, `${report}.api.md`);
}
