import { defineConfig, mergeConfig } from "vitest/config";
import { testConfig } from "../vitest.base.js";

// These folders need heavy tools or downloads, so each runs as its own mode: `npm run test:install`.
const APART = ["ecosystem", "install", "runtimes", "site"];

export default defineConfig(({ mode }) =>
  APART.includes(mode)
    ? mergeConfig(testConfig(mode), { test: { include: [`${mode}/**/*.test.ts`] } })
    : mergeConfig(testConfig("tools"), {
        test: { exclude: ["**/node_modules", "dist", ...APART].map((folder) => `${folder}/**`) },
      }),
);
