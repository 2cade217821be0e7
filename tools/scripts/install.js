import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ASIDE, root, run } from "./shell.js";

/** Installs the lock file's packages, unless they are all there. */
export function install() {
  if (isInstalled()) return;
  console.error("Installing dependencies…");
  // No dependency needs its install script, and our own `prepare` would build a second time.
  if (!run("npm", ["ci", "--include=dev", "--ignore-scripts"], ASIDE)) process.exit(2);
}

function isInstalled() {
  return Object.entries(read("package-lock.json").packages).every(
    ([path, { version, optional, link }]) =>
      optional ||
      !path.includes("node_modules") ||
      (existsSync(join(root, path, "package.json")) &&
        (link || read(join(path, "package.json")).version === version)),
  );
}

function read(path) {
  return JSON.parse(readFileSync(join(root, path), "utf8"));
}
