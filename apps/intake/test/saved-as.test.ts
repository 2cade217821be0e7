import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { checked, cut } from "./checking.js";
import { intake, serve } from "./processes.js";
import { folderWith } from "./scratch.js";

const ROWS = [
  { id: 1, name: "Zoë, €5; a|b", note: 'say "hi"' },
  { id: 2, name: "José", note: null },
];
// The service gives no rows back, so the schema itself insists on the right values.
const schema = {
  fields: [
    { name: "id", type: "integer" },
    { name: "name", type: "string", constraints: { enum: ROWS.map(({ name }) => name) } },
    { name: "note", type: "string", constraints: { enum: ['say "hi"'] } },
  ],
};

const lines = (d = ","): string[] => [
  `id${d}name${d}note`,
  `1${d}"Zoë, €5; a|b"${d}"say ""hi"""`,
  `2${d}José${d}`,
];
const [header = "", first = "", second = ""] = lines();
const clean = `${lines().join("\n")}\n`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = (text: string) => Buffer.from(text.replace("€", "\x80"), "latin1");

const FORMS: Record<string, string | Buffer> = {
  "a clean file": clean,
  "a byte-order mark": `\ufeff${clean}`,
  "UTF-16LE with tabs": utf16(`\ufeff${lines("\t").join("\r\n")}`),
  "UTF-16BE": utf16(`\ufeff${clean}`).swap16(),
  "UTF-16 without a mark": utf16(clean),
  "Windows-1252 with semicolons": windows1252(lines(";").join("\r\n")),
  "Windows-1252 after a long ASCII start": windows1252(
    `${header}\n${" ".repeat(200_000)}\n${first}\n${second}`,
  ),
  "a sep= line and bars": `sep=|\r\n${lines("|").join("\r\n")}`,
  "mixed line ends": `${header}\r\n${first}\r${second}\n`,
  "blank rows": `\n${header}\n,,\n${first}\n\n${second}\n\n`,
  "empty trailing columns": lines()
    .map((line) => `${line},,\n`)
    .join(""),
  "a title above the header": `Orders, 2024\n${clean}`,
  "a header in other case and spaces": ` ID , Name,NOTE \n${first}\n${second}`,
};

const folder = folderWith({ "t.schema.json": schema });
let url: string;
beforeAll(async () => {
  ({ url } = await serve(folder));
});

describe.each(Object.entries(FORMS))("%s gives the clean rows", (_, content) => {
  const bytes = Buffer.from(content);

  test.concurrent.each([
    ["a file", "data.csv"],
    ["standard input", "-"],
  ])("from %s", async (_, file) => {
    const cwd = folderWith({ "data.csv": bytes, "s.json": schema });
    const { code } = await intake(`check ${file} --schema s.json --out rows.jsonl`, cwd, bytes);
    expect(code).toBe(0);
    const expected = ROWS.map((row) => `${JSON.stringify(row)}\n`).join("");
    expect(readFileSync(join(cwd, "rows.jsonl"), "utf8")).toBe(expected);
  });

  test("over HTTP", async () => {
    const response = await fetch(`${url}/schemas/t/check`, { method: "POST", body: bytes });
    expect(await response.json()).toMatchObject({ valid: true, rows: 2 });
  });

  test("wherever the chunks end", async () => {
    for (const size of bytes.length > 1000 ? [999, 65_537] : [1, 2, 3, 7]) {
      const { passed } = await checked(cut(bytes, size), schema);
      expect(passed).toEqual(ROWS.map((row) => JSON.stringify(Object.values(row))));
    }
  });
});
