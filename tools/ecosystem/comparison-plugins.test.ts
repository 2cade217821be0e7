import { gzipSync } from "node:zlib";
import { defineHost, definePlugin, defineRegistry } from "@muster/registry";
import { findPlugins } from "@muster/registry/node";
import { formatError, orThrow } from "@muster/result";
import { build } from "esbuild";
import * as hookable from "hookable";
import { expect, vi } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { raise } from "./comparison-probes.js";
import { linkedProject } from "./linked-project.js";

const formats = defineRegistry<string>("formats");
const host = defineHost("tool");
host.register("build", { needs: { formats }, start: () => undefined });

/** Loads a plugin that has the format `pdf`. */
const pdf = () => ({
  default: definePlugin({ entries: [formats.defineEntry("pdf", () => "A4")] }),
});
const config = { one: true, two: true };

cells(
  "Muster",
  {
    async "Finding them: `findPlugins`"() {
      const from = linkedProject({
        "package.json": { name: "tool", dependencies: { "tool-plugin-toc": "1" } },
        "node_modules/tool-plugin-toc/package.json": { name: "tool-plugin-toc", type: "module" },
        "node_modules/tool-plugin-toc/index.js": "export default { start: () => 1 };",
      });
      const plugins = orThrow(findPlugins({ packages: ["tool-plugin-*"], from }));
      expect(Object.keys(plugins)).toEqual(["toc"]);
      expect((await host.start({ plugins, config: { toc: true } })).isOk()).toBe(true);
    },
    async "Two claim one key: Both are named"() {
      const started = await host.start({ plugins: { one: pdf, two: pdf }, config });
      const { errors } = started._unsafeUnwrapErr();
      expect(errors).toMatchObject([{ name: "DuplicateKeyError" }]);
      expect(formatError(errors[0])).toMatch(/"one".*"two"/s);
    },
    async "Two throw: Both are named"() {
      const broken = () => raise("Broken");
      const started = await host.start({ plugins: { one: broken, two: broken }, config });
      expect(started._unsafeUnwrapErr().failures).toMatchObject([
        { path: ["one"] },
        { path: ["two"] },
      ]);
    },
    async "A misspelt key: A suggestion"() {
      const app = orThrow(await host.start({ plugins: { one: pdf }, config: { one: true } }));
      const error = orThrow(app.get(formats)).create("pfd")._unsafeUnwrapErr();
      expect(formatError(error)).toContain('Did you mean "pdf"?');
    },
    async "Removing one: Start the host again"() {
      const start = async (one: boolean) =>
        orThrow(await host.start({ plugins: { one: pdf }, config: { one } }));
      const apps = [await start(true), await start(false)];
      expect(apps.map((app) => orThrow(app.get(formats)).keys())).toEqual([["pdf"], []]);
    },
  },
  "Plugins from packages",
);

/** Hooks on which each of these functions is registered as `pdf`. */
function hooksOf(...plugins: (() => void)[]) {
  const hooks = hookable.createHooks<Record<string, () => void>>();
  for (const plugin of plugins) hooks.hook("pdf", plugin);
  return hooks;
}

cells("hookable", {
  "Finding them: You import them"() {
    expect(Object.keys(hookable).sort().join(" ")).toBe(
      "Hookable HookableCore createDebugger createHooks flatHooks mergeHooks parallelCaller serial serialCaller",
    );
  },
  async "Two claim one key: Both run"() {
    const ran: number[] = [];
    await hooksOf(
      () => ran.push(1),
      () => ran.push(2),
    ).callHook("pdf");
    expect(ran).toEqual([1, 2]);
  },
  async "Two throw: The first, unnamed"() {
    const first = new Error("One");
    const hooks = hooksOf(vi.fn().mockRejectedValue(first), vi.fn().mockRejectedValue("Two"));
    await expect(hooks.callHook("pdf")).rejects.toBe(first);
    await expect(hooks.callHookParallel("pdf")).rejects.toBe(first);
    expect([first.message, Object.keys(first)]).toEqual(["One", []]);
  },
  async "A misspelt key: Nothing runs"() {
    const plugin = vi.fn();
    await hooksOf(plugin).callHook("pfd");
    expect(plugin).not.toHaveBeenCalled();
  },
  async "Removing one: `removeHook`"() {
    const [removed, kept] = [vi.fn(), vi.fn()];
    const hooks = hooksOf(removed, kept);
    hooks.removeHook("pdf", removed);
    await hooks.callHook("pdf");
    expect([removed.mock.calls, kept.mock.calls]).toEqual([[], [[]]]);
  },
});

cells("`Map`", {
  async "Finding them: You import them"() {
    const url = 'data:text/javascript,export default [["pdf", "A4"]]';
    const plugin = (await import(url)) as { default: [string, string][] };
    expect(new Map(plugin.default).get("pdf")).toBe("A4");
  },
  "Two claim one key: The later wins"() {
    expect([...new Map([["pdf", 1]]).set("pdf", 2)]).toEqual([["pdf", 2]]);
  },
  async "Two throw: Your loop decides"() {
    const plugins = new Map(["One", "Two"].map((name) => [name, () => raise(name)]));
    expect(() => plugins.forEach((plugin) => plugin())).toThrow("One");
    const settled = await Promise.allSettled(Array.from(plugins.values(), async (it) => it()));
    expect(settled).toMatchObject([{ status: "rejected" }, { status: "rejected" }]);
  },
  "A misspelt key: `undefined`"() {
    expect(new Map([["pdf", 1]]).get("pfd")).toBeUndefined();
  },
  "Removing one: `delete`"() {
    const plugins = new Map([["pdf", 1]]);
    expect([plugins.delete("pdf"), plugins.size]).toEqual([true, 0]);
  },
});

async function gzippedSize(name: string, from: string): Promise<number> {
  const stdin = { contents: `export { ${name} } from "${from}";`, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0]!.contents).length;
}

claims({
  async "hookable is under a tenth of a host's size"() {
    const ours = await gzippedSize("defineHost", "@muster/registry");
    expect(await gzippedSize("createHooks", "hookable")).toBeLessThan(ours / 10);
  },
});
