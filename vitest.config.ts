// For `npm run watch`, and for the type tests of all packages in one run of the compiler.
import { mergeConfig } from "vitest/config";
import { testConfig } from "./vitest.base.js";

export default mergeConfig(testConfig("types"), {
  test: {
    // The tests in `test/` folders use the builds, which an edit does not change.
    include: ["{packages,apps}/*/src/**/*.test.ts"],
    typecheck: {
      include: ["packages/*/{src,test}/**/*.test-d.ts"],
      tsconfig: "tsconfig.type-tests.json",
    },
  },
});
