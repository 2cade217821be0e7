import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { checked, tryCheck } from "../../test/checking.js";
import { BLOCK_SIZE } from "./blocks.js";

const schema = { fields: [{ name: "name", type: "string" }] };
const bytes = (...parts: (string | number[])[]) => Buffer.concat(parts.map((p) => Buffer.from(p)));

test("decides on the encoding however late the first odd byte comes", async () => {
  for (const at of [BLOCK_SIZE - 2, BLOCK_SIZE - 1, BLOCK_SIZE, 3 * BLOCK_SIZE - 1]) {
    const start = `name\n${"x".repeat(at - 6)}\n`;
    const legacy = await checked(bytes(start, [0xe9, 0x80]), schema);
    expect([legacy.passed[1], legacy.warned]).toEqual(['["é€"]', ["encoding-guess"]]);
    const modern = await checked(`${start}€é`, schema);
    expect([modern.passed[1], modern.warned]).toEqual(['["€é"]', []]);
  }
});

test.each([0, 3 * BLOCK_SIZE])("places a stray byte %i bytes into UTF-8", async (gap) => {
  const data = bytes(`name\néé${"x".repeat(gap)}\n`, [0xe9], "\nü\n");
  const { found, passed } = await checked(data, schema);
  expect(found).toEqual(["source-error 3 name"]);
  expect(passed[1]).toBe('["ü"]');
});

test("reports UTF-8 that comes after Windows-1252 has been guessed", async () => {
  const words = ["é", "à", "Müller", "JOSÉ", "it’s", "€", "Łódź", "на", "東京", "😀", "5\u00a0m"];
  const data = bytes("name\n", [0xe9], `\n${"plain\n".repeat(50_000)}${words.join("\n")}`);
  const { found, errors, passed } = await checked(data, schema);
  expect(found).toEqual(words.map((_, at) => `source-error ${50_003 + at} name`));
  expect(errors[0]?.message).toContain('"Ã©" looks like UTF-8 read as Windows-1252');
  expect(passed).toHaveLength(50_001);
});

test("says that a two-byte encoding must be named, and reads it then", async () => {
  const data = bytes("name\n", [0xb9, 0xcc, 0xb4, 0xc1, 0xba, 0xdf, 0xb9, 0xa1], "\n");
  expect((await checked(data, schema)).errors[0]?.message).toContain("must be named");
  const { found, passed } = await checked(data, schema, { encoding: "gbk" });
  expect({ found, passed }).toEqual({ found: [], passed: ['["固戳哼埂"]'] });
});

test("accepts Windows-1252 text that happens to be valid UTF-8", async () => {
  const words = ["NESTL\xc9\xae", "CAF\xc9\x92S", "Fu\xdf\x93", "caf\xe9\xa0\xbb", "IRM\xc3\x94"];
  const more = ["pay\xe9\xa0\x80", "2\xd7\xbd", "S\xc3O", "\xda\x8eAS", "\xc5\x96\xd6"];
  const text = ["name", "\xe9".repeat(50), ...words, ...more].join("\n");
  const { found, warned } = await checked(Buffer.from(text, "latin1"), schema);
  expect([found, warned]).toEqual([[], ["encoding-guess"]]);
});

test.each(["name\na\0", "name\n\0a"])(
  "does not take the one NUL in %j for UTF-16",
  async (data) => {
    expect((await checked(data, schema)).passed).toEqual([JSON.stringify([data.slice(5)])]);
  },
);

test("reports a character that the end of the file cuts off", async () => {
  const data = Buffer.from("\ufeffname\nab", "utf16le").subarray(0, -1);
  expect((await checked(data, schema)).found).toEqual(["source-error 2 name"]);
});

test("keeps a replacement character that the file itself holds", async () => {
  expect((await checked("name\n\ufffd", schema)).passed).toEqual(['["\ufffd"]']);
});

test("reads the encoding that it is told, unless a byte-order mark says otherwise", async () => {
  const told = { encoding: "windows-1251" };
  expect(await checked(bytes("name\n", [0xff]), schema, told)).toMatchObject({
    passed: ['["я"]'],
    warned: [],
  });
  expect((await checked("\ufeffname\nя", schema, told)).passed).toEqual(['["я"]']);
});

test.each([
  ["spreadsheet", bytes("PK\x03\x04rest")],
  ["Excel", bytes([0xd0, 0xcf, 0x11, 0xe0, 0xa1])],
  ["gzip", gzipSync("name\n")],
  ["UTF-32", bytes([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
  ["HTML or XML", bytes('<?xml version="1.0"?>\n<Workbook/>')],
  ["binary", bytes([0x89], "PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0")],
])("names a file that is %s", async (kind, data) => {
  const error = (await tryCheck(data, schema))._unsafeUnwrapErr();
  expect(error).toMatchObject({ name: "UnsupportedError", message: expect.stringContaining(kind) });
});
