// `npm run bench [-- suite…]`: runs each suite in a process of its own, on the built packages.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { HEADER } from "./report.js";

const folder = join(import.meta.dirname, "suites");
const known = readdirSync(folder)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"))
  .sort();
const asked = process.argv.slice(2);
const unknown = asked.filter((suite) => !known.includes(suite));
if (unknown.length > 0) {
  console.error(`No suite called ${unknown.join(", ")}. There are: ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? "unknown CPU"}`);
for (const suite of asked.length > 0 ? asked : known) {
  const outfile = join(import.meta.dirname, "dist", `${suite}.js`);
  // Compiled, not run through a loader, which would slow closures and imports. The empty
  // tsconfig leaves our packages to Node, which finds their builds.
  buildSync({
    entryPoints: [join(folder, `${suite}.ts`)],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    tsconfigRaw: {},
  });
  console.log(`\n### ${suite}\n\n${HEADER}`);
  execFileSync(process.execPath, ["--expose-gc", outfile], { stdio: "inherit" });
}
