import { expect, test } from "vitest";
import { examplesOf } from "./examples.js";

const fence = (language: string, body: string) => `\`\`\`${language}\n${body}\n\`\`\`\n`;

test("pairs a program with the text straight after it, and with no later one", () => {
  const page = [
    fence("ts", "a"),
    fence("text", "1"),
    fence("ts", "// x/b.ts"),
    "Prose\n",
    fence("text", "2"),
  ];
  expect(examplesOf(page.join("\n")).programs).toEqual([
    { line: 1, file: "line-1.ts", code: "a\n", output: "1\n" },
    { line: 9, file: "x/b.ts", code: "// x/b.ts\n", output: "" },
  ]);
});

test("splits a console block into commands", () => {
  expect(examplesOf(fence("console", "$ one\n$ two\nout")).commands).toEqual([
    { line: 1, command: "one", output: "" },
    { line: 1, command: "two", output: "out\n" },
  ]);
});
