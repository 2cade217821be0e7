import { readFileSync } from "node:fs";
import type { KnipConfig } from "knip";

const manifest = readFileSync(new URL("package.json", import.meta.url), "utf8");
const { dependencies } = JSON.parse(manifest) as { dependencies: Record<string, string> };

// Fastify brings it. The apps name it to hold it at a version that runs on Node 20.
const PINNED = ["light-my-request"];

export default {
  // Declarations need an exported name for each type that a signature uses.
  ignoreExportsUsedInFile: { interface: true, type: true },
  ignoreBinaries: ["redis-server", "vitepress"],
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
    "tools/bench": {
      entry: ["run.ts", "suites/*.ts", "soak/*.js"],
      // A peer of inversify, and an import of a generated program.
      ignoreDependencies: ["reflect-metadata", "tableschema"],
    },
    "tools/site": { entry: ["build.ts", ".vitepress/config.ts", "*.test.ts"], vitepress: false },
    "tools/ecosystem": {
      entry: ["*.test.ts"],
      ignoreDependencies: [
        // Started by their path.
        ...["jest", "nodemon", "pnpm", "tsx"],
        // Peers of NestJS, which knip can tell only when they are installed.
        ...["@nestjs/platform-express", "reflect-metadata", "rxjs"],
        // Imported by programs that the tests write.
        ...[/^@babel\//, "@tanstack/start-client-core", /^signal-exit/],
      ],
    },
    "tools/install": {
      entry: ["*.test.ts"],
      // Started by their path.
      ignoreDependencies: ["@arethetypeswrong/cli", "@yarnpkg/cli-dist", "pnpm", "publint"],
    },
    "tools/runtimes": { entry: ["*.test.ts"] },
  },
} satisfies KnipConfig;
