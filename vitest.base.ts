import { fileURLToPath } from "node:url";
import type { ViteUserConfig } from "vitest/config";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// A new process for each of their many small files takes longer than the tests in it. The apps
// cannot share one, since importing a plugin registers it.
const SHARING_A_PROCESS = ["internal", "result", "registry", "strategy"];

/** Tests and type tests of one project. Imports of our packages lead to their source. */
export function testConfig(project: string): ViteUserConfig {
  return {
    resolve: {
      alias: {
        "@muster/result/http": fromRoot("packages/result/src/http.ts"),
        "@muster/result": fromRoot("packages/result/src/index.ts"),
        "@muster/registry/node": fromRoot("packages/registry/src/node.ts"),
        "@muster/registry/yaml": fromRoot("packages/registry/src/yaml.ts"),
        "@muster/registry": fromRoot("packages/registry/src/index.ts"),
        "@muster/strategy": fromRoot("packages/strategy/src/index.ts"),
        "@muster/telemetry/opentelemetry": fromRoot("packages/telemetry/src/opentelemetry.ts"),
        "@muster/telemetry/sentry": fromRoot("packages/telemetry/src/sentry.ts"),
        "@muster/intake": fromRoot("apps/intake/src/index.ts"),
        "@muster/courier": fromRoot("apps/courier/src/index.ts"),
      },
    },
    test: {
      // Only a guard against hangs: some tests run compilers and child processes on a busy machine.
      testTimeout: 120_000,
      hookTimeout: 120_000,
      isolate: !SHARING_A_PROCESS.includes(project),
      setupFiles: [fromRoot("vitest.setup.ts")],
      typecheck: { enabled: true },
      reporters: ["default", ["json", { outputFile: fromRoot(`.reports/${project}.json`) }]],
    },
  };
}
