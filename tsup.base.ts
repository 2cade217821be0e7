import { fileURLToPath } from "node:url";
import type { Options } from "tsup";

const internal = fileURLToPath(new URL("packages/internal/src/index.ts", import.meta.url));

/** ESM, CJS and matching types for each entry, with `@muster/internal` compiled in. */
export function buildConfig(entry: Record<string, string>, overrides: Options = {}): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    target: "es2022",
    clean: true,
    // Without it each CJS entry gets its own copy of a shared module, and so its own classes.
    splitting: true,
    // Rollup's pass writes the CJS chunks; tsup's default rewrites `import()` into `require`.
    treeshake: true,
    removeNodeProtocol: false,
    // The other packages' types come from their builds, as they will for a user.
    dts: { compilerOptions: { paths: { "@muster/internal": [internal] } } },
    ...overrides,
  };
}
