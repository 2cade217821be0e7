import { buildConfig } from "../../tsup.base.js";

export default buildConfig({ index: "src/index.ts", node: "src/node.ts", cli: "src/cli.ts" });
