import { buildConfig } from "../../tsup.base.js";

export default [
  buildConfig(
    { index: "src/index.ts", node: "src/node.ts", yaml: "src/yaml.ts" },
    { clean: ["!cli.js"] },
  ),
  // Built apart: sharing code with it would split the library into more files, each slow to import.
  buildConfig({ cli: "src/cli.ts" }, { format: "esm", sourcemap: false, clean: false }),
];
