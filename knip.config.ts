import { readFileSync } from "node:fs";
import type { KnipConfig } from "knip";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as {
  dependencies: Record<string, string>;
};

// Fastify brings it. The apps name it to hold it at a version that runs on Node 20.
const PINNED = ["light-my-request"];

export default {
  // Declarations need an exported name for each type that a signature uses.
  ignoreExportsUsedInFile: { interface: true, type: true },
  ignoreBinaries: ["redis-server"],
  // Telemetry imports a vendor only in that vendor's entry point.
  rules: { optionalPeerDependencies: "off" },
  workspaces: {
    ".": {
      ignoreDependencies: [
        // Repeated from the packages, for an install from git.
        ...Object.keys(dependencies),
        // Imported by examples in the manual.
        "@trpc/client",
        "@trpc/server",
        "rate-limiter-flexible",
        // Started by tools/scripts.
        "nx",
        "@nx/js",
      ],
    },
    "packages/*": { entry: ["src/*.ts"] },
    "apps/*": {
      entry: ["src/*.ts", "src/cli/main.ts", "examples/**/*.js"],
      ignoreDependencies: PINNED,
    },
    tools: { entry: ["api/update.ts", "scripts/*.js"] },
    "tools/bench": { entry: ["run.ts", "suites/*.ts", "soak/*.js"] },
    "tools/site": { entry: ["build.ts", ".vitepress/config.ts", "*.test.ts"], vitepress: false },
    "tools/ecosystem": {
      // Named in the Jest config of a guide.
      ignoreDependencies: [/^@babel\//],
      entry: ["*.test.ts"],
    },
    "tools/install": { entry: ["*.test.ts"] },
    "tools/runtimes": { entry: ["*.test.ts"] },
  },
} satisfies KnipConfig;
