import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { root } from "../workspace/commands.js";

/**
 * What a user imports, and what it should add to a bundle at most, in kB of 1,000 bytes. Where that
 * is out of reach, `ceiling` is the limit: drawing and masking an error's `stack` and console form
 * takes most of `collect`, and is in every bundle after it. `over` is by how much an import misses its
 * ceiling, as docs/benchmarks.md says. It may only go down.
 */
export const BUDGETS = [
  { names: "defineError", from: "@muster/result", kB: 1.5 },
  { names: "collect", from: "@muster/result", kB: 6, ceiling: 8.195 },
  { names: "defineRegistry", from: "@muster/registry", kB: 12.5, ceiling: 15.286, over: 0.73 },
  { names: "defineHost", from: "@muster/registry", kB: 15, ceiling: 21.851, over: 1.24 },
  { names: "envLayer", from: "@muster/registry", kB: 13.5 },
  { names: "asyncLayer", from: "@muster/registry", kB: 10 },
  { names: "fileLayer", from: "@muster/registry/node", kB: 13, needsNode: true },
  // About 30 kB of this is the yaml package.
  { names: "yamlLayer", from: "@muster/registry/yaml", kB: 44, needsNode: true },
  { names: "strategy, choose", from: "@muster/strategy", kB: 7.5, ceiling: 9.832 },
  {
    names: "asyncStrategy, retry, timeout, circuitBreaker, fallback",
    from: "@muster/strategy",
    kB: 11,
    ceiling: 14.687,
    over: 1.18,
  },
];

/**
 * The kB of these imports from the built packages, minified and gzipped, with everything but
 * neverthrow. Bundled for a browser, so that an import of `node:` fails unless `needsNode` is set.
 */
export function sizeOf({ names, from, needsNode }: (typeof BUDGETS)[number]): number {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${names} } from "${from}";`, resolveDir: root },
    external: needsNode ? ["neverthrow", "node:*"] : ["neverthrow"],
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
