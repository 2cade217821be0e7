import { expect, test } from "vitest";
import { Project } from "./project.js";

test("what is registered globally through require is read through import", () => {
  const project = new Project({
    "plugin.cjs": `
      const { defineHost, defineRegistry, LoadError } = require("@muster/registry");
      const { findModules } = require("@muster/registry/node");
      defineRegistry("cards", { global: true }).register("ace", () => "made ace");
      exports.db = defineHost("shop", { global: true }).register("db", { start: () => "pool" });
      exports.oneClass = findModules({ paths: ["typo"] }).error.errors[0] instanceof LoadError;
      exports.defineRegistry = defineRegistry;`,
    "main.js": `
      import { defineHost, defineRegistry, UnknownKeyError } from "@muster/registry";
      import { orThrow } from "@muster/result";
      import plugin from "./plugin.cjs";
      const cards = defineRegistry("cards", { global: true });
      const local = defineHost("local");
      local.register("db", { start: () => "local pool" });
      const http = local.register("http", { needs: { db: plugin.db }, start: ({ needs }) => needs.db });
      console.log(JSON.stringify({
        twoCopies: plugin.defineRegistry !== defineRegistry,
        oneClass: plugin.oneClass,
        made: orThrow(cards.create("ace")),
        recognised: UnknownKeyError.is(cards.create("two").error),
        db: orThrow(orThrow(await defineHost("shop", { global: true }).start()).get(plugin.db)),
        http: orThrow(orThrow(await local.start()).get(http)),
      }));`,
  });
  expect(project.json("main.js")).toEqual({
    twoCopies: true,
    oneClass: true,
    made: "made ace",
    recognised: true,
    db: "pool",
    http: "local pool",
  });
});
