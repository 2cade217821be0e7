import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { PACKAGE, Project } from "./project.js";

const PRELUDE = `import { defineRegistry } from ${JSON.stringify(join(PACKAGE, "src/index.js"))};
  import { collectAsync, type StandardSchema } from "@muster/result";
  const cards = defineRegistry<{ points: number }>("cards");
  declare const options: StandardSchema<{ suit: string }, { suit: string }>;
  const ace = cards.register("ace", { options, create: () => ({ points: 11 }) });
  const known = cards.typed<typeof ace>();
  cards.register("cured", { createAsync: async () => ({ points: 1 }) });`;

const USE_CREATE_ASYNC = "Declare an async factory as createAsync, not as create";

/** Each wrong line, and what the first 160 characters of its message must say. */
const MISTAKES = {
  'cards.register("a", { create: async () => ({ points: 1 }) })': USE_CREATE_ASYNC,
  'cards.register("b", { singleton: true, async create() { return { points: 1 }; } })':
    USE_CREATE_ASYNC,
  'cards.register("c", async () => ({ points: 1 }))': USE_CREATE_ASYNC,
  'cards.defineEntry("d", { options, create: async ({ suit }) => ({ points: suit.length }) })':
    USE_CREATE_ASYNC,
  'cards.register("e", () => 1)':
    "Type 'number' is not assignable to type 'Made<{ points: number; }>'",
  'cards.defineEntry("f", { options, create: ({ suit }) => ({ points: suit }) })':
    "Type 'string' is not assignable to type 'number'",
  'known.create("aec")': `'"aec"' is not assignable to parameter of type '"ace"'`,
  'known.create("ace", { suite: "hearts" })': "Did you mean to write 'suit'?",
  'known.create("ace", {})': "Property 'suit' is missing",
  "collectAsync([1], async (n) => n, { concurrency: 2 })": "wrap the call in attemptAsync",
  "collectAsync([1], async (n) => n)": "a Result: return ok(value)",
};

test("the compiler's first lines about a mistake say what to change", () => {
  const project = new Project({ "main.ts": [PRELUDE, ...Object.keys(MISTAKES)].join(";\n") });
  const program = ts.createProgram([project.path("main.ts")], {
    strict: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    paths: {
      "@muster/internal": [join(PACKAGE, "../internal/src/index.ts")],
      "@muster/result": [join(PACKAGE, "../result/src/index.ts")],
    },
  });
  const openings = program
    .getSemanticDiagnostics(program.getSourceFile(project.path("main.ts")))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 160));
  expect(openings).toEqual(
    Object.values(MISTAKES).map((text): unknown => expect.stringContaining(text)),
  );
});
