import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { root } from "../workspace/commands.js";

/** What a user imports, and the most that it may add to a bundle, in kB of 1,000 bytes. */
export const BUDGETS = [
  { names: "{ collect }", from: "@muster/result", kB: 3.5 },
  { names: "*", from: "@muster/result", kB: 10 },
  { names: "*", from: "@muster/registry", kB: 10 },
  { names: "*", from: "@muster/strategy", kB: 6 },
];

/**
 * The kB of a built package, minified and gzipped, without neverthrow and, unless `withResult`,
 * without `@muster/result`, which has its own budget. Bundled for a browser, so that an import of
 * `node:` fails.
 */
export function sizeOf({ names, from }: (typeof BUDGETS)[number], withResult = false): number {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${names} from "${from}";`, resolveDir: root },
    external:
      withResult || from === "@muster/result" ? ["neverthrow"] : ["neverthrow", "@muster/result"],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    tsconfigRaw: {},
  });
  return (
    gzipSync(Buffer.concat(outputFiles.map((file) => file.contents)), { level: 9 }).length / 1000
  );
}
