import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ASIDE, root, run } from "./shell.js";

/** Installs the packages of the lock file in `folder`, unless they are all there. */
export function install(folder = ".") {
  const project = join(root, folder);
  if (isInstalled(project)) return;
  console.error(`Installing dependencies${folder === "." ? "" : ` for ${folder}`}…`);
  // No dependency needs its install script, and our own `prepare` would build a second time.
  const args = ["ci", "--prefix", folder, "--include=dev", "--ignore-scripts"];
  if (!run("npm", args, ASIDE)) process.exit(2);
}

function isInstalled(project) {
  const read = (path) => JSON.parse(readFileSync(join(project, path), "utf8"));
  return Object.entries(read("package-lock.json").packages).every(
    ([path, { version, optional, link }]) =>
      optional ||
      !path.includes("node_modules") ||
      (existsSync(join(project, path, "package.json")) &&
        (link || read(join(path, "package.json")).version === version)),
  );
}
