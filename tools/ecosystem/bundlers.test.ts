import { rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build, transform } from "esbuild";
import { rollup } from "rollup";
import { expect, test } from "vitest";
import webpack from "webpack";
import { mustRun, tool } from "../workspace/commands.js";
import { installedFolder } from "./installed.js";
import { jsonFrom, linkedProject } from "./linked-project.js";

/** Rollup finds no packages by itself. */
const ESM_BUILDS: Record<string, string> = {
  "@muster/registry": "dist/index.js",
  "@muster/result": "dist/index.js",
  neverthrow: "dist/index.es.js",
};

/** Each makes a minified production build of `main.js`, libraries included, as `out/main.js`. */
const bundlers: Record<string, (project: string) => Promise<unknown>> = {
  esbuild: (project) => withEsbuild(project, false),
  "esbuild with splitting": (project) => withEsbuild(project, true),
  Rollup: (project) => withRollup(project, false),
  "Rollup into one file": (project) => withRollup(project, true),

  async webpack(project) {
    const compiler = webpack({
      mode: "production",
      target: "node20",
      context: project,
      entry: "./main.js",
      output: {
        path: join(project, "out"),
        module: true,
        filename: "[name].js",
        chunkFilename: "[id].js",
      },
    });
    const stats = await promisify(compiler.run.bind(compiler))();
    expect(stats?.toJson("errors-warnings")).toMatchObject({ errors: [], warnings: [] });
  },
};

async function withRollup(project: string, inlineDynamicImports: boolean): Promise<unknown> {
  const bundle = await rollup({
    input: join(project, "main.js"),
    // What "sideEffects": false comes to, by way of Rollup's resolver plugin.
    treeshake: { moduleSideEffects: false },
    plugins: [
      {
        name: "resolve-and-minify",
        resolveId: (id) => (ESM_BUILDS[id] ? join(installedFolder(id), ESM_BUILDS[id]) : null),
        renderChunk: async (code) => (await transform(code, { minify: true })).code,
      },
    ],
  });
  return bundle.write({ dir: join(project, "out"), inlineDynamicImports });
}

function withEsbuild(project: string, splitting: boolean): Promise<unknown> {
  const entryPoints = [join(project, "main.js")];
  const outdir = join(project, "out");
  return build({
    entryPoints,
    outdir,
    splitting,
    bundle: true,
    minify: true,
    format: "esm",
    tsconfigRaw: {},
  });
}

const cardFile = (key: string) =>
  `import { cards } from "../cards.js";\ncards.register("${key}", () => "made ${key}");`;

test.each(Object.entries(bundlers))("the generated index survives %s", async (name, bundle) => {
  const project = linkedProject({
    "package.json": '{ "type": "module", "sideEffects": false }',
    "cards.js": `
      import { defineRegistry } from "@muster/registry";
      export const cards = defineRegistry("cards");`,
    "plugins/ace.js": cardFile("ace"),
    "plugins/two of clubs.js": cardFile("two of clubs"),
    "main.js": `
      import { loadModules } from "@muster/registry";
      import { cards } from "./cards.js";
      import { modules } from "./index.js";
      async function main() {
        if (process.argv[2] === "lazy") cards.lazy(modules);
        else await loadModules(modules);
        const made = [await cards.createAsync("two of clubs"), await cards.createAsync("acee")];
        const loaded = cards.list().filter((entry) => entry.loaded).length;
        console.log(JSON.stringify([made[0].value, made[1].error.name, cards.keys(), loaded]));
      }
      main();`,
  });
  mustRun(project, tool("muster-registry"), "index", "plugins", "--out", "index.js");
  await bundle(project);
  for (const source of ["plugins", "node_modules"])
    rmSync(join(project, source), { recursive: true });

  const expected = ["made two of clubs", "UnknownKeyError", ["ace", "two of clubs"]];
  expect(jsonFrom(project, "out/main.js", "eager")).toEqual([...expected, 2]);
  // Inlined by Rollup, every module runs whether or not it is asked for.
  const loaded = name === "Rollup into one file" ? 2 : 1;
  expect(jsonFrom(project, "out/main.js", "lazy")).toEqual([...expected, loaded]);
});
