import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { run, tool } from "../workspace/commands.js";
import { jsonFrom, linkedProject } from "./linked-project.js";

const MAIN = `
  import { defineHost, defineRegistry, type FactoryCall, type NoOptions } from "@muster/registry";
  import { orThrow } from "@muster/result";

  interface Format { describe(): string }
  const formats = defineRegistry<Format, string>("formats");

  @formats.provide("yaml", { aliases: ["yml"] })
  class Yaml implements Format {
    static version = "1.2";
    constructor(_options: NoOptions, private readonly call: FactoryCall<string>) {}
    describe() { return \`yaml \${Yaml.version} for \${this.call.context}\`; }
  }

  @formats.provide("json", { singleton: true })
  class Json implements Format {
    describe() { return "json"; }
  }

  const make = (key: string) => orThrow(formats.create(key, undefined, { context: "you" }));
  const app = orThrow(await defineHost("empty").start());
  console.log(JSON.stringify({
    described: make("yml").describe(),
    isShared: make("json") === make("json") && make("json") instanceof Json,
    sources: formats.list().map(({ source }) => source.replace(/.*\\/|:\\d+$/g, "")),
    stopped: (await app.stop()).isOk(),
  }));`;

const EXPECTED = {
  described: "yaml 1.2 for you",
  isShared: true,
  sources: ["main.js", "main.js"],
  stopped: true,
};

describe.each([
  ["standard", false],
  ["legacy", true],
])("%s decorators", (_, experimentalDecorators) => {
  test("through tsc, which also checks our declarations without Node's or disposable types", () => {
    const compilerOptions = {
      experimentalDecorators,
      target: "es2022",
      module: "nodenext",
      lib: ["es2022", "dom"],
      types: [],
      strict: true,
      exactOptionalPropertyTypes: true,
      skipDefaultLibCheck: true,
    };
    const project = linkedProject({ "main.ts": MAIN, "tsconfig.json": { compilerOptions } });
    expect(run(project, tool("tsc"))).toEqual({ status: 0, output: "" });
    expect(jsonFrom(project, "main.js")).toEqual(EXPECTED);
  });

  test("through esbuild, minified", () => {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
    const { code } = transformSync(MAIN, {
      loader: "ts",
      target: "es2022",
      minify: true,
      tsconfigRaw,
    });
    expect(jsonFrom(linkedProject({ "main.js": code }), "main.js")).toEqual(EXPECTED);
  });
});
