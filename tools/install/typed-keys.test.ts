import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { mustRun, root, run, writeFiles } from "../workspace/commands.js";
import { createProject, pack, scratchFolder } from "./project.js";

const scratch = scratchFolder();
const tarball = pack(scratch);
const project = join(scratch, "project");

// The package's own type tests, against the packed declarations.
const TYPE_TESTS = readFileSync(
  join(root, "packages/registry/src/registry/typed.test-d.ts"),
  "utf8",
)
  .replace('"../index.js"', '"@muster/registry"')
  .replace(
    'import { expectTypeOf, test } from "vitest"',
    'import { expectTypeOf } from "expect-type"; declare const test: (name: string, body: () => void) => void',
  );

const FILES = {
  "type-tests.ts": TYPE_TESTS,
  "formats.ts": `import { defineRegistry } from "@muster/registry";
    export const formats = defineRegistry<{ extension: string }>("formats");`,
  "formats/html.ts": `import { z } from "zod";
    import { formats } from "../formats.js";
    export default formats.register("html", {
      options: z.strictObject({ title: z.string() }),
      create: ({ title }) => ({ extension: "html", title }),
    });`,
  "formats/text.ts": `import { formats } from "../formats.js";
    export const text = formats.defineEntry("text", () => ({ extension: "txt" }));
    export const others = { key: "no entry" }, parsed = JSON.parse("1"), table: Record<string, 1> = {};`,
  "formats/hidden.ts": `import { formats } from "../formats.js";
    formats.register("hidden", () => ({ extension: "" }));`,
  "main.ts": `import type { ConfigOf } from "@muster/registry";
    import { expectTypeOf } from "expect-type";
    import type { Entries } from "./formats.generated.js";
    import { formats } from "./formats.js";
    export const known = formats.typed<Entries>();
    export const title = known.create("html", { title: "Docs" }).map((html) => html.title);
    expectTypeOf<ConfigOf<Entries>>().toEqualTypeOf<{ type: "html"; title: string } | { type: "text" }>();`,
  "mistakes.ts": `import { formats } from "./formats.js";
    import { known } from "./main.js";
    known.create("hmtl");
    known.create("html", { titel: "Docs" });
    known.create("html", { title: 7 });
    formats.register("a", { create: async () => ({ extension: "" }) });
    formats.register("b", { create: () => ({ extension: 1 }) });`,
};

function tsconfig(...files: string[]): object {
  const checks = { strict: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
  const output = { declaration: true, outDir: "out", module: "nodenext", target: "es2022" };
  return { compilerOptions: { ...checks, ...output, types: [] }, files };
}

beforeAll(() => {
  createProject(project, [tarball("result"), tarball("registry"), "zod", "expect-type"]);
  writeFiles(project, FILES);
  writeFiles(project, {
    "right.json": tsconfig("main.ts", "type-tests.ts"),
    "wrong.json": tsconfig("mistakes.ts"),
  });
  const index = ["index", "formats", "--out", "formats.generated.ts", "--types"];
  mustRun(project, "node_modules/.bin/muster-registry", ...index);
}, 900_000);

describe.each(["5.4", "latest"])("TypeScript %s", (version) => {
  const compiler = join(scratch, `tsc-${version}`);
  const tsc = (config: string) =>
    run(project, join(compiler, "node_modules/.bin/tsc"), "-p", config);
  beforeAll(() => void createProject(compiler, [`typescript@${version}`]), 900_000);

  test("gives exact keys, options and products, from a generated index too", () => {
    expect(tsc("right.json")).toEqual({ status: 0, output: "" });
  });

  test("says what to change: in the first line for a typed call, and within three for a factory", () => {
    const messages = tsc("wrong.json").output.split(/^(?=\S)/m);
    expect(messages.map((message) => message.split("\n", 3).join("\n"))).toEqual([
      expect.stringMatching(/^.*'"hmtl"' is not assignable .*"html"/),
      expect.stringMatching(/^.*Did you mean to write 'title'\?/),
      expect.stringMatching(/^.*Type 'number' is not assignable to type 'string'/),
      expect.stringContaining("Declare an async factory as createAsync"),
      expect.stringContaining("Type 'number' is not assignable to type 'string'"),
    ]);
  });
});
