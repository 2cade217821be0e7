// Gives the schema of the tool in "A tool with plugins" to yaml-language-server, as an editor does.
import { mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { composeSchema } from "@muster/strategy";
import { configSchema, defineHost } from "@muster/registry";
import { orThrow } from "@muster/result";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { getLanguageService } from "yaml-language-server";
import { filesOf } from "../docs/examples.js";
import { mustRun, root, tool, writeFiles } from "../workspace/commands.js";

const GUIDE = filesOf(readFileSync(join(root, "packages/registry/docs/plugins.md"), "utf8"));
const project = realpathSync(mkdtempSync(join(tmpdir(), "muster-")));
afterAll(() => rmSync(project, { recursive: true }));

let printed: string;
let docsmith: Editor;

beforeAll(() => {
  const toJs = (name: string, format: "esm" | "cjs" = "esm"): string =>
    transformSync(GUIDE[name] ?? "", { loader: "ts", format }).code;
  const contract = { import: "./contract.js", require: "./contract.cjs" };
  const dependencies = { "docsmith-plugin-pdf": "*", "docsmith-plugin-banner": "*" };
  const paths = {
    docsmith: ["./docsmith/src/contract.ts"],
    "docsmith/tool": ["./docsmith/src/tool.ts"],
  };
  writeFiles(project, {
    ...GUIDE,
    "package.json": { type: "module", dependencies },
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        skipLibCheck: true,
        noEmit: true,
        module: "nodenext",
        types: ["node"],
        paths,
      },
      files: ["describe.ts"],
    },
    "describe.js": toJs("describe.ts"),
  });
  writeFiles(join(project, "node_modules"), {
    "docsmith/package.json": { type: "module", exports: { ".": contract, "./tool": "./tool.js" } },
    "docsmith/contract.js": toJs("docsmith/src/contract.ts"),
    "docsmith/contract.cjs": toJs("docsmith/src/contract.ts", "cjs"),
    "docsmith/tool.js": toJs("docsmith/src/tool.ts"),
    "docsmith-plugin-pdf/package.json": GUIDE["docsmith-plugin-pdf/package.json"] ?? "",
    "docsmith-plugin-pdf/dist/index.js": toJs("docsmith-plugin-pdf/src/index.ts"),
    "docsmith-plugin-banner/package.json": {},
    "docsmith-plugin-banner/index.js": GUIDE["docsmith-plugin-banner/index.js"] ?? "",
  });
  for (const name of ["@muster", "@types", "neverthrow", "zod"]) {
    symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name));
  }
  printed = mustRun(project, process.execPath, "describe.js");
  docsmith = editorFor(readFileSync(join(project, "docsmith.schema.json"), "utf8"));
});

interface Editor {
  /** What is offered at the `|` in the text. */
  complete(text: string): Promise<string[]>;
  /** Each underlined text, with its message. */
  underline(text: string): Promise<[text: string, message: string][]>;
}

/** Each text gets a name of its own, because all services share one cache of parsed files. */
let opened = 0;

/** The language service runs in this process, and is given no schema but this one. */
function editorFor(schema: string): Editor {
  const service = getLanguageService({
    schemaRequestService: async (uri) => (uri.endsWith("/docsmith.schema.json") ? schema : "false"),
    workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
  });
  service.configure({ validate: true, completion: true });
  const open = (text: string): TextDocument => {
    const modeline = "# yaml-language-server: $schema=docsmith.schema.json\n";
    return TextDocument.create(`file:///site/${++opened}.yaml`, "yaml", 1, modeline + text);
  };
  return {
    async complete(text) {
      const marked = open(text);
      const cursor = marked.positionAt(marked.getText().indexOf("|"));
      const { items } = await service.doComplete(open(text.replace("|", "")), cursor, false);
      return items.map(({ label }) => label).sort();
    },
    async underline(text) {
      const document = open(text);
      const problems = await service.doValidation(document, false);
      return problems.map(({ range, message }) => [document.getText(range), message]);
    },
  };
}

test("the guide's program compiles, and prints each setting with its line", () => {
  expect(mustRun(project, tool("tsc"))).toBe("");
  expect(printed).toBe("banner text Draft 2\nbuild output.type pdf 4\nbuild output.paper a4 4\n");
});

test("completes the names of plugins, installed ones included", async () => {
  expect(await docsmith.complete("|")).toEqual(expect.arrayContaining(["banner", "build", "pdf"]));
  expect(await docsmith.complete("banner:\n  |")).toContain("text");
});

test("completes a type that a plugin added, and then only that type's options", async () => {
  const output = "build:\n  output:\n    type: ";
  expect(await docsmith.complete(`${output}|`)).toEqual(["html", "pdf"]);
  expect(await docsmith.complete(`${output}pdf\n    |`)).toEqual(["paper"]);
  expect(await docsmith.complete(`${output}pdf\n    paper: |`)).toEqual(["a4", "letter"]);
  expect(await docsmith.complete(`${output}html\n    |`)).toEqual([]);
});

test.each([
  GUIDE["docsmith.yaml"] ?? "missing",
  "pdf: ${WITH_PDF}\nbuild:\n  output: { type: pdf, paper: '${PAPER:-a4}' }\n",
  "x-print: &print { type: pdf }\nbanner: false\nbuild:\n  output: { <<: *print, paper: a4 }\n",
])("underlines nothing in %j", async (text) => {
  expect(await docsmith.underline(text)).toEqual([]);
});

test.each([
  ["pfd:\n", "pfd", /pfd is not allowed/],
  ["build:\n  output: { type: pfd }\n", "pfd", /"html".*"pdf"/],
  ["build:\n  output: { type: pdf, papre: a4 }\n", "papre", /papre is not allowed/],
  ["build:\n  output: { type: pdf, paper: a5 }\n", "a5", /"a4", "letter"/],
  ["banner: { text: 7 }\n", "7", /Expected "string"/],
])("underlines the mistake in %j", async (text, word, message) => {
  expect(await docsmith.underline(text)).toEqual([[word, expect.stringMatching(message)]]);
});

test("completes and checks a spec of compose", async () => {
  const host = defineHost("courier");
  const options = {
    "~standard": { version: 1 as const, vendor: "any", validate: (value: unknown) => ({ value }) },
  };
  host.register("delivery", { options, start: () => 1 });
  const schema = orThrow(await configSchema(host, { at: { "delivery.route": composeSchema } }));
  const editor = editorFor(JSON.stringify(schema));
  const member = "delivery:\n  route:\n    fallback:\n      - use: eu\n        ";
  expect(await editor.complete(`${member}retry:\n          |`)).toContain("attempts");
  expect(await editor.underline(`${member}timeout: 5`)).toEqual([]);
  expect(await editor.underline(`${member}timeuot: 5`)).toEqual([["timeuot", expect.any(String)]]);
  expect(await editor.underline(`${member}timeout: soon`)).toEqual([
    ["soon", expect.stringMatching(/Expected "number"/)],
  ]);
});
