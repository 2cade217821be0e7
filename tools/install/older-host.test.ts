// A `global` host may have been made by an older release, which ignores the options that it lacks.
import { expect, test } from "vitest";
import { mustRun, writeFiles } from "../workspace/commands.js";
import { describeOlderReleases } from "./older-releases.js";

const IMPORTS = `import * as older from "./older/registry.mjs";
import { defineHost, defineRegistry, extensionPoint, pluginRef, standIn } from "@muster/registry";
const start = () => "started";`;

describeOlderReleases(["registry"], (project, release) => {
  /** Runs a program, whose first line is line 4 of its file, and gives what it prints as JSON. */
  function printedBy(program: string): unknown {
    writeFiles(project(), { "main.mjs": `${IMPORTS}\n${program}` });
    return JSON.parse(mustRun(project(), process.execPath, "--enable-source-maps", "main.mjs"));
  }

  test("its host throws a TypeError for just the options that it does not know", () => {
    const refused = printedBy(`older.defineHost("shop", { global: true });
      const host = defineHost("shop", { global: true });
      const formats = defineRegistry("formats");
      const options = { plugins: {}, strict: true, onWarning() {}, only: [], replace: [standIn(pluginRef("db"), 1)], timeoutMs: 5 };
      const keys = { entries: [formats.defineEntry("a", start)], once: true, last: true, prepare: start, extends: {}, optional: true };
      const needs = { registry: formats, sorted: extensionPoint("routes", { sort: "config" }) };
      const throws = (call) => { try { call(); } catch (error) { return error instanceof TypeError; } };
      console.log(JSON.stringify([
        ...Object.keys(options).filter((key) => [host.check, host.start].every((call) => throws(() => call({ [key]: options[key] })))),
        ...Object.keys(keys).filter((key) => throws(() => host.register(key, { [key]: keys[key], start }))),
        ...Object.keys(needs).filter((key) => throws(() => host.register(key, { needs: { need: needs[key] }, start }))),
      ].sort()));`);
    const added = ["entries", "once", "onWarning", "plugins", "registry", "sorted", "strict"];
    const addedEarlier =
      release === "d58afe9" ? ["extends", "last", "only", "prepare", "replace"] : [];
    expect(refused).toEqual([...added, ...addedEarlier].sort());
  });

  test("its host still starts, and knows where each plugin was registered", () => {
    const printed = printedBy(`const theirs = older.defineHost("shop", { global: true });
      const host = defineHost("shop", { global: true, reload: true });
      Object.defineProperty(Error, "captureStackTrace", { writable: false, configurable: false });
      const db = host.register("db", { entries: ["own data"], last: false, start });
      theirs.register("mail", new (class { last = true; once = true; start = start; })());
      const app = (await host.start({ strict: false })).value;
      console.log(JSON.stringify([host === theirs, app.get(db).value, ...host.list().map(({ source }) => source)]));`);
    expect(printed).toEqual([
      true,
      "started",
      `${project()}/main.mjs:7`,
      `${project()}/main.mjs:8`,
    ]);
  });

  test("runHost notices when its app is stopped, and stops in order", () => {
    const printed = printedBy(`older.defineHost("shop", { global: true });
      const { runHost } = await import("@muster/registry/node");
      const host = defineHost("shop", { global: true });
      host.register("db", { start: ({ onStop }) => onStop(() => console.log('"db closed"')) });
      await runHost(host, { onStarted: (app) => app.stop() });`);
    expect(printed).toBe("db closed");
  });

  test("it leaves a host of this release as it is", () => {
    const printed = printedBy(`const host = defineHost("shop", { global: true });
      const plugins = { pdf: () => ({ default: { start } }) };
      const checked = await older.defineHost("shop", { global: true }).check({ plugins, config: { pdf: true } });
      console.log(JSON.stringify([checked.value, host.list()]));`);
    expect(printed).toEqual([["pdf"], []]);
  });
});
