// `npm start [-- arguments]`: the `intake` command, built first if need be.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildIfStale } from "./build.js";
import { root } from "./shell.js";

buildIfStale();
const bin = join(root, "apps/intake/bin/intake.js");

if (process.argv.length > 2) {
  // npm moves to the root, but paths are meant from where the user stands.
  process.chdir(process.env.INIT_CWD ?? ".");
  // In this process, so that a signal reaches the service.
  await import(pathToFileURL(bin).href);
} else {
  const example = "apps/intake/examples/orders";
  const args = ["check", `${example}.csv`, "--schema", `${example}.schema.json`];
  console.error(`intake ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, [bin, ...args], { cwd: root, stdio: "inherit" });
  // The example is meant to have errors; only a check that could not run is a failure.
  process.exitCode = status === 1 ? 0 : (status ?? 2);
}
