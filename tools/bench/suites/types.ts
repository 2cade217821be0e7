// What the types cost a user's compiler. A count, so it is the same on every machine and run.
import { join } from "node:path";
import ts from "typescript";
import { report, round } from "../report.js";

const FEATURES = 200;

const muster = program(
  `import { collect, defineError } from "@muster/result";
   import { asyncStrategy, fallback, retry, strategy, timeout } from "@muster/strategy";
   import { err, ok, type Result } from "neverthrow";`,
  (n) => `
    class E${n} extends defineError("E${n}", {
      message: (data: { id: number }) => \`No \${data.id}\`,
    }) {}
    const find${n} = (id: number): Result<number, E${n}> =>
      id > 0 ? ok(id) : err(new E${n}({ id }));
    export const all${n} = collect({ a: find${n}(1), b: find${n}(2), c: find${n}(3) });
    const remote${n} = asyncStrategy("remote", async (id: number) => find${n}(id));
    const local${n} = strategy("local", (id: number) => ok(id));
    export const guarded${n} = fallback([
      retry(timeout(remote${n}, 100), { attempts: 3 }),
      local${n},
    ]);`,
);

// Without `mode: "result"`, `Effect.all` would keep the first failure only.
const effect = program(
  `import { Data, Effect } from "effect";`,
  (n) => `
    class E${n} extends Data.TaggedError("E${n}")<{ id: number }> {
      override get message() { return \`No \${this.id}\`; }
    }
    const find${n} = (id: number): Effect.Effect<number, E${n}> =>
      id > 0 ? Effect.succeed(id) : Effect.fail(new E${n}({ id }));
    export const all${n} = Effect.all(
      { a: find${n}(1), b: find${n}(2), c: find${n}(3) },
      { mode: "result" },
    );
    export const guarded${n} = (id: number) => find${n}(id).pipe(
      Effect.timeout(100),
      Effect.retry({ times: 2 }),
      Effect.catch(() => Effect.succeed(id)),
    );`,
);

const [ours, theirs] = [instantiations(muster), instantiations(effect)];
report({
  work:
    `\`tsc\`'s type instantiations, for ${FEATURES} times an error class, a \`collect\` of three, ` +
    "and a `fallback` over `retry(timeout(…))`, over the same in Effect",
  figure: round(ours / theirs),
  value: ours / theirs,
  atMost: 1,
  detail: `${ours.toLocaleString("en")} against ${theirs.toLocaleString("en")}; TypeScript ${ts.version}`,
});

const ENTRIES = 500;
/** What `untyped` costs against the declarations of 0.1.0, under TypeScript 5.9. */
const RELEASED = 247_626;

const registry = `import { defineRegistry, type ConfigOf } from "@muster/registry";
   import { z } from "zod";
   const formats = defineRegistry<{ size: number }>("formats");`;
const entry = (n: number): string => `
    export const format${n} = formats.register("format${n}", {
      options: z.strictObject({ size${n}: z.number(), title: z.string().default("") }),
      create: (options) => ({ size: options.size${n}, id${n}: true }),
    });`;
const create = (from: string, n: number): string =>
  `export const made${n} = ${from}.create("format${n}", { size${n}: 1 });`;
const union = Array.from({ length: ENTRIES }, (_, n) => `typeof format${n}`).join(" | ");

const untyped = instantiations(program(registry, (n) => entry(n) + create("formats", n), ENTRIES));
const typedProgram = program(registry, (n) => entry(n) + create("known", n), ENTRIES).replace(
  "export const made0",
  `type Entries = ${union}; const known = formats.typed<Entries>(); $&`,
);
const typed = instantiations(typedProgram);
const withConfig = instantiations(
  `${typedProgram} export const config: ConfigOf<Entries> = { type: "format7", size7: 1 };`,
);
report({
  work: `\`tsc\`'s type instantiations, for ${ENTRIES} zod entries, each created once through \`typed\``,
  figure: typed.toLocaleString("en"),
  value: typed,
  atMost: 372_000,
  detail: `${withConfig.toLocaleString("en")} with their \`ConfigOf\` too`,
});
report({
  work: "The same entries and calls without `typed`, over their cost in 0.1.0",
  figure: round(untyped / RELEASED),
  value: untyped / RELEASED,
  atMost: 1.04,
  detail: `${untyped.toLocaleString("en")} against ${RELEASED.toLocaleString("en")}`,
});

function program(imports: string, feature: (n: number) => string, length = FEATURES): string {
  return [imports, ...Array.from({ length }, (_, n) => feature(n))].join("\n");
}

/** Checks `code` as a file in this folder, from where imports lead to the built declarations. */
function instantiations(code: string): number {
  const file = join(import.meta.dirname, "program.mts").replaceAll("\\", "/");
  const options: ts.CompilerOptions = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? code : ts.sys.readFile(name));
  const compiled = ts.createProgram([file], options, host);
  // A program that does not compile is cheap for the wrong reason.
  const mistakes = ts.getPreEmitDiagnostics(compiled);
  if (mistakes.length > 0) throw new Error(ts.formatDiagnostics(mistakes.slice(0, 5), host));
  return compiled.getInstantiationCount();
}
