import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, tryCheck } from "../../test/checking.js";
import { LIMITS } from "../limits.js";
import { BLOCK_SIZE } from "../read/blocks.js";

const schema = {
  fields: [
    { name: "id", type: "integer" },
    { name: "name", type: "string" },
  ],
};
const REST = "The rest of the file was not checked";

describe("picking the format", () => {
  test.each([
    "id,name\n1,a",
    '[{"id":1,"name":"a"}]',
    ' [\n["id","name"],[1,"a"]]',
    '{"id":1,"name":"a"}',
    '["id","name"]\r\n[1,"a"]\r\n',
  ])("goes by the content of %j", async (data) => {
    expect((await checked(data, schema)).passed).toEqual(['[1,"a"]']);
  });

  test("trusts the flag, then the media type, then the extension, then the content", async () => {
    const valid = async (clues: object) => (await checked("id,name\n1,a", schema, clues)).valid;
    expect(await valid({ fileName: "a.JSON" })).toBe(false);
    expect(await valid({ fileName: "a.JSON", mediaType: "text/csv" })).toBe(true);
    expect(await valid({ mediaType: "text/csv", format: "json" })).toBe(false);
    expect(await valid({ fileName: "a.txt" })).toBe(true);
  });
});

describe("CSV", () => {
  test("counts a cell of several lines as one row", async () => {
    const { found } = await checked('id,name\r\n1,"a\r\nb"\r\nx,c\r\n', schema);
    expect(found).toEqual(["type-error 3 id"]);
  });

  test("reads a quote inside a cell, and doubled ones, as written", async () => {
    const { passed } = await checked('id,name\n1,5" nail\n2,"""a"" b"\n3," ""c"""\n', schema);
    expect(passed).toEqual(['[1,"5\\" nail"]', '[2,"\\"a\\" b"]', '[3," \\"c\\""]']);
  });

  test.each(['"a"b', '"a" ', ' "a"'])("goes on after the badly quoted %s", async (cell) => {
    const { found } = await checked(`id,name\n1,${cell}\nx,c\n`, schema);
    expect(found).toEqual(["source-error 2", "type-error 3 id"]);
  });

  test.each([
    ["is never closed", '2,"b\n3,c\n'],
    ["is closed by a later cell's", '2,"b\n3,"c"\n4,d\n'],
  ])("stops at the row that opens a quote which %s", async (_, rest) => {
    const { found, errors, passed } = await checked(`id,name\n1,a\n${rest}`, schema);
    expect(found).toEqual(["source-error 3"]);
    expect(errors[0]?.message).toContain(REST);
    expect(passed).toEqual(['[1,"a"]']);
  });

  test("reads plain lines as the parser does", async () => {
    const text = { fields: [{ name: "a" }, { name: "b" }] };
    const cell = fc.constantFrom("", " ", "é", "x y", '""', '"a,b"', '"""a"""', '" "');
    const line = fc.tuple(fc.array(cell, { maxLength: 3 }), fc.constantFrom("\n", "\r", "\r\n"));
    await fc.assert(
      fc.asyncProperty(fc.array(line), async (lines) => {
        const body = lines.map(([cells, end]) => cells.join() + end).join("");
        // A label of two lines is not plain, and sends the whole file to the parser.
        expect(await checked(`a,b\n${body}`, text)).toEqual(
          await checked(`a,"b\n"\n${body}`, text),
        );
      }),
    );
  });

  test("keeps count when the first cell of several lines comes late", async () => {
    const plain = "1,a\r\n".repeat(30_000);
    const { found, rows } = await checked(
      `Título\nid,name\n${plain}2,"a\nb"\n${plain}3,"a"b\nx,a`,
      schema,
    );
    expect([found, rows]).toEqual([["source-error 60004", "type-error 60005 id"], 60_003]);
  });

  test("says that it stopped even when the list of errors is full", async () => {
    const { warnings } = await checked('id,name\nx,a\n2,"b', schema, { maxErrors: 1 });
    expect(warnings[0]?.message).toBe(`Row 3: A quote is never closed. ${REST}`);
  });

  test("numbers rows as a spreadsheet does, under a sep= line and a title", async () => {
    const { found, warned } = await checked('sep=;\n"Q1" orders\n\nid;name\nx;a\n', schema);
    expect(warned).toEqual(["title-row 1", "blank-row 2"]);
    expect(found).toEqual(["type-error 4 id"]);
  });

  test("does not take data above the header for a title", async () => {
    expect((await checked("1,a\nid,name\n2,b\n", schema)).found).toEqual(["source-error 1"]);
  });

  test("drops a space after the delimiter only where every row has one", async () => {
    expect((await checked('id, name\n1, "a, b"\n', schema)).passed).toEqual(['[1,"a, b"]']);
    expect((await checked("id, name\n1, a\n2,b\n", schema)).passed).toEqual([
      '[1," a"]',
      '[2,"b"]',
    ]);
  });

  test("uses a delimiter that it is given, and no other", async () => {
    expect((await checked("id§name\n1§a", schema, { delimiter: "§" })).valid).toBe(true);
    expect((await checked("id,name\n1,a", schema, { delimiter: ";" })).valid).toBe(false);
  });
});

describe("JSON", () => {
  test.each([
    ['[{"id":1},{"id":},{"id":"x"}]', 2],
    ['[{"id":1},{"id":2}', 2],
    ['[{"id":1},]', 2],
    ['[{"id":1}] [', 2],
    ['{"rows":[]}', 1],
  ])("stops where %s breaks", async (data, row) => {
    const { found, errors } = await checked(data, schema, { format: "json" });
    expect(found).toEqual([`source-error ${row}`]);
    expect(errors[0]?.message).toContain(REST);
  });

  test("takes an empty array for a table without rows", async () => {
    expect(await checked("[ ]", schema)).toMatchObject({ valid: true, rows: 0 });
  });

  test("goes on after a line that is broken, repeats a key or is no record", async () => {
    const data = '{"id":1,"name":"a"}\n{"id"\n\n{"id":1,"id":2}\n7\n[1]\n{"id":"x"}';
    const { found, rows } = await checked(data, schema);
    expect(found).toEqual([...[2, 4, 5, 6].map((row) => `source-error ${row}`), "type-error 7 id"]);
    expect(rows).toBe(6);
  });

  test("tells an array from the JSON Lines that it was said to be", async () => {
    const { errors } = await checked('[\n{"id":1}\n]', schema, { fileName: "a.jsonl" });
    expect(errors).toMatchObject([{ message: expect.stringContaining("use the format json") }]);
  });

  test("refuses a document past the limit without reading it", async () => {
    const result = await tryCheck("[]", schema, { size: LIMITS.jsonDocument + 1 });
    expect(result._unsafeUnwrapErr()).toMatchObject({ name: "TooLargeError" });
  });
});

test.each([
  ["csv", 'id,name\r\n1,"#"\r\n2,"""\\é\r\n],"\r\n3,c'],
  ["jsonl", '{"id":1,"name":"#"}\r\n{"id":2,"name":"\\"\\\\é\\r\\n],"}\r\n{"id":3,"name":"c"}'],
  ["json", '[{"id":1,"name":"#"},\r\n{"id":2,"name":"\\"\\\\é\\r\\n],"},{"id":3,"name":"c"}]'],
])("%s reads the same wherever a block ends", async (format, text) => {
  const start = text.indexOf("#");
  for (let shift = 0; shift < text.length - start; shift++) {
    const data = text.replace("#", "x".repeat(BLOCK_SIZE - start - shift));
    const { passed, warned } = await checked(data, schema, { format });
    expect([passed.slice(1), warned]).toEqual([[JSON.stringify([2, '"\\é\r\n],']), '[3,"c"]'], []]);
  }
});

test.each([
  ["csv", 'id,name\n1,"', 2],
  ["jsonl", '{"id":1}\n{"name":"', 2],
  ["json", '[{"id":1},{"name":"', 2],
])("%s stops at a record without end", async (format, start, row) => {
  function* endless() {
    yield Buffer.from(start);
    for (;;) yield Buffer.alloc(BLOCK_SIZE, "x");
  }
  const { errors } = await checked(endless(), schema, { format });
  expect(errors).toMatchObject([{ row, message: expect.stringContaining("longer than 10 MB") }]);
});
