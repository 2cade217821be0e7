// `npm run api`: rewrites the checked-in API reports after a deliberate change.
import { join, relative } from "node:path";
import { root } from "../workspace/commands.js";
import { ENTRY_POINTS } from "./entry-points.js";
import { extract } from "./extract.js";

for (const entryPoint of ENTRY_POINTS) {
  console.log(
    relative(root, extract(entryPoint, join(root, "packages", entryPoint.library, "api"))),
  );
}
