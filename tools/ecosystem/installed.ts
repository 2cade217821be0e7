import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "../workspace/commands.js";

/** The folder of a package: in this suite's own install, or else in the root's. */
export function installedFolder(name: string): string {
  const own = join(import.meta.dirname, "node_modules", name);
  return existsSync(own) ? own : join(root, "node_modules", name);
}
