// `npm run <task>`: each works in a fresh clone, installing and building what is missing.
import { build, buildIfStale } from "./build.js";
import { install } from "./install.js";
import { run } from "./shell.js";

const [task, ...args] = process.argv.slice(2);

/** The folders of `tools` that have an install of their own. */
const APART = ["bench", "ecosystem", "install", "runtimes", "site"];

/** The commands of each task. All of them run, so that one run shows every failure. */
const tasks = {
  build() {
    build();
    return [];
  },
  test() {
    install();
    // All but `test` are targets of `tools` that cover the whole repository in one process. One for
    // each project would load and check the libraries again.
    const targets = ["lint", "typecheck", "test", "test:types", "unused", "format:check"];
    return [["nx", "run-many", "-t", ...targets, "--output-style=static", ...args]];
  },
  watch() {
    install();
    return [["vitest", "watch", "--typecheck.enabled=false", "--reporter=default", ...args]];
  },
  "test:ecosystem": () => suite("ecosystem"),
  "test:install": () => suite("install"),
  "test:runtimes": () => suite("runtimes"),
  // `npm test` cannot check these folders: their types come with their own installs.
  "lint:apart"() {
    install();
    return APART.flatMap((name) => {
      install(`tools/${name}`);
      return [
        ["eslint", "--max-warnings", "0", `tools/${name}`],
        ["tsc", "--project", `tools/${name}`],
      ];
    });
  },
  docs() {
    install();
    install("tools/site");
    return [["tsx", "tools/site/build.ts"]];
  },
  "docs:preview": () => [...tasks.docs(), ["npm", "--prefix", "tools/site", "run", "preview"]],
  "test:site": () => [...tasks.docs(), ["vitest", "run", "--root", "tools", "--mode", "site"]],
  api: () => built("tsx", "tools/api/update.ts"),
  bench() {
    install("tools/bench");
    return built("tsx", "tools/bench/run.ts");
  },
};

function suite(name) {
  install(`tools/${name}`);
  return built("vitest", "run", "--root", "tools", "--mode", name);
}

function built(...command) {
  buildIfStale();
  return [[...command, ...args]];
}

const outcomes = tasks[task]().map(([command, ...rest]) => run(command, rest));
process.exitCode = outcomes.every(Boolean) ? 0 : 1;
