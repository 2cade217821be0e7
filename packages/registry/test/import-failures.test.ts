import { expect, test } from "vitest";
import { Project } from "./project.js";

test("a failed import leads to the file and line, or to a command that shows them", () => {
  const project = new Project({
    "plugins/cjs.cjs": 'require("../lib/bad.cjs");',
    "plugins/esm.js": 'import "../lib/bad.js";',
    "plugins/export.js": '\n\nimport { absent } from "../lib/good.js";',
    "plugins/parse.js": 'JSON.parse("{");',
    "plugins/require.cjs": 'require("../lib/needy.cjs");',
    "lib/bad.cjs": "\nconst = 1;",
    "lib/bad.js": "\nexport const = 1;",
    "lib/worse.cjs": "const = 1;",
    "lib/good.js": "",
    "lib/needy.cjs": 'require("absent");',
    "node_modules/packed/package.json": '{ "type": "module", "exports": "./main.js" }',
    "node_modules/packed/main.js": "export const = 1;",
    "main.js": `import { loadModules } from "@muster/registry";
      import { findModules } from "@muster/registry/node";
      const modules = findModules({ paths: ["plugins"], packages: ["packed"] }).value;
      const { error } = await loadModules({ ...modules, written: () => import("./lib/worse.cjs") });
      const lines = error.errors.map(({ help, cause }) => ({ help, message: cause.message, code: cause.code }));
      console.log(JSON.stringify(lines));`,
  });
  const run = "To see the file and line, run: node";
  expect(project.json("main.js")).toMatchObject([
    { help: `Look at ${project.path("lib/bad.cjs")}:2.` },
    { help: `${run} ${project.path("plugins/esm.js")}` },
    { help: `Look at ${project.path("plugins/export.js")}:3.` },
    expect.not.objectContaining({ help: expect.anything() as unknown }),
    {
      help: `It is required by ${project.path("lib/needy.cjs")}, from ${project.path("plugins/require.cjs")}.`,
      message: "Cannot find module 'absent'",
      code: "MODULE_NOT_FOUND",
    },
    { help: `${run} ${project.path("node_modules/packed/main.js")}` },
    { help: `Look at ${project.path("lib/worse.cjs")}:1.` },
  ]);
  expect(project.node("plugins/esm.js").stderr).toContain("lib/bad.js:2");
});
