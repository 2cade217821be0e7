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

  test.each([",", ", "])("reads well-quoted rows under %j as the parser does", async (comma) => {
    const text = { fields: [{ name: "a" }, { name: "b" }] };
    const bare = ["", " ", "é", "x y", '5"', "\ta"];
    const cell = fc.constantFrom(...bare, '""', '"a,b"', '"""a"""', '" "', '"\r\n"', ' "a"');
    const line = fc.tuple(fc.array(cell, { maxLength: 3 }), fc.constantFrom("\n", "\r", "\r\n"));
    await fc.assert(
      fc.asyncProperty(fc.array(line), async (lines) => {
        const body = lines.map(([cells, end]) => cells.join() + end).join("");
        const read = async (first: string) => {
          const { passed, errors, warnings } = await checked(`a${comma}b\n${first}\n${body}`, text);
          return [passed, errors.slice(1), warnings];
        };
        // Each is one error, but broken quoting sends the rest of the file to the parser.
        expect(await read("x")).toEqual(await read('"x"y,z'));
      }),
    );
  });

  test.each([
    ['id\tname\n1\t"\n2\tb\nx\t"\n4\td\n', ["source-error 2"]],
    ['id,name\n1,"\n2,"\n', ["source-error 2"]],
    ['id,name\n1,"a, b\nc"\n', []],
  ])("warns if a quoted cell in %j holds whole rows", async (data, warned) => {
    expect(await checked(data, schema)).toMatchObject({ valid: true, warned });
  });

  test("keeps count when the first broken row comes late", async () => {
    const plain = "1,a\r\n".repeat(30_000);
    const { found, rows } = await checked(
      `Título\nid,name\n${plain}2,"a\nb"\n${plain}3,"a"b\nx,a`,
      schema,
    );
    expect([found, rows]).toEqual([["source-error 60004", "type-error 60005 id"], 60_003]);
  });

  test("loses nothing after a broken row, wherever a block ends", async () => {
    const unit = '2,"é\r\n"""\r\n';
    for (let shift = 0; shift < Buffer.byteLength(unit); shift++) {
      const data = `id,name\n1,"a"${"b".repeat(shift + 1)}\n${unit.repeat(12_000)}x,a`;
      const { found, passed } = await checked(data, schema);
      expect(found).toEqual(["source-error 2", "type-error 12003 id"]);
      expect(new Set(passed)).toEqual(new Set([JSON.stringify([2, 'é\r\n"'])]));
    }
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

  test.each([
    ['id, name\n1, "a, b"\n', ["a, b"]],
    ['id, name\n1, "Ann\nx,y"\n2, Bob\n', ["Ann\nx,y", "Bob"]],
    ["id, name\n1, Ann\n2, Bob\n3,Cy\n", ["Ann", "Bob", "Cy"]],
    ["id, name,\n1,  a\n2, \u00a0b\n3, \tc", [" a", "\u00a0b", "\tc"]],
    ["id,name\n1, a\n2, b\n", [" a", " b"]],
  ])("drops one space after a delimiter if the header of %j has it", async (data, names) => {
    const expected = names.map((name, at) => JSON.stringify([at + 1, name]));
    expect((await checked(data, schema)).passed).toEqual(expected);
  });

  test("uses a delimiter that it is given, and no other", async () => {
    expect((await checked("id§name\n1§a", schema, { delimiter: "§" })).valid).toBe(true);
    expect((await checked("id,name\n1,a", schema, { delimiter: ";" })).valid).toBe(false);
  });
});

describe("what is above the header", () => {
  /** A table with this header, in which `id` is an integer and the rest are strings. */
  const under = (above: string, header: string, fieldsMatch = "exact") => {
    const names = header.split(",");
    const fields = names.map((name) => ({ name, type: name === "id" ? "integer" : "string" }));
    return checked(`${above}${header}\n${names.map(() => 3).join()}\n`, { fields, fieldsMatch });
  };

  test.each([
    ["Sales, March\n", "id,name"],
    ["Sales, March,\n", "name,id,note"],
    ["Sales\n2024\nby region, in euros\n", "id,name"],
    ["Sales,,\n,March,\n,,\n", "id,name,note"],
    ["Name\n\n", "id,name"],
    ["Source,A bank,\n\nUpdated,2024-01-01,\n\n", "name,a,b,c"],
    ["Sales\nMarch\n", "id"],
    ["Sales\n\n", "name"],
  ])("%j is a title over %s", async (above, header) => {
    const { found, warned, passed } = await under(above, header);
    expect([found, warned[0], passed.length]).toEqual([[], "title-row 1", 1]);
  });

  test.each([
    ["1,a\n", "id,name"],
    ["1, a\n", "id,name"],
    ["1,Ann,\nx,Bob,\n", "id,name,note"],
    ["x,Bob,\n", "id,name,note"],
    ["1,,\n\n", "id,name,note"],
    ["1,a\n\n", "id,name,a,b"],
    ["Ann,a\n\n", "name,note"],
    ["name\nAnn\n\n", "id,name"],
    ["nom\nx\ny\n", "name"],
    ["nom\nx\n\n", "name"],
    ["1\n\n", "id"],
  ])("%j may be data over %s, and is one error", async (above, header) => {
    expect((await under(above, header)).errors).toMatchObject([
      { code: "source-error", row: 1, message: expect.stringContaining("may be data") },
    ]);
  });

  test("is the table itself if it starts with a header", async () => {
    const above = "id,name\n1,a\n2,b\n\n";
    const extra = ["extra-cell 5", "extra-cell 6"];
    expect((await under(above, "id,name,note")).found).toEqual(["missing-label 1 note", ...extra]);
    expect(await under(above, "id,name,note", "superset")).toMatchObject({
      found: extra,
      passed: ['[1,"a",null]', '[2,"b",null]'],
    });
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

  test.each([
    JSON.stringify({ data: [{ id: 1 }] }, null, 2),
    '{\r\n  "id": 1\r\n}\r\n{\r\n  "id": 2\r\n}\r\n',
    '{"data": [\n{"id":1},\n{"id":2}\n]}',
    '{ "id": 1,\n  "name": "a" }',
  ])("names the cause once when %j is read as JSON Lines", async (data) => {
    expect((await checked(data, schema)).errors).toMatchObject([
      { message: expect.stringContaining("spread over several lines") },
    ]);
  });

  test("goes on after a first line that is cut short", async () => {
    const { found } = await checked('{"id":1,\n{"id":"x"}', schema);
    expect(found).toEqual(["source-error 1", "type-error 2 id"]);
  });

  test("refuses a document past the limit without reading it", async () => {
    const result = await tryCheck("[]", schema, { size: LIMITS.jsonDocument + 1 });
    expect(result._unsafeUnwrapErr()).toMatchObject({ name: "TooLargeError" });
  });
});

test.each([
  ["csv", 'id,name\r\n1,"#"\r\n2,"""\\é,\r\n]"\r\n3,c'],
  ["jsonl", '{"id":1,"name":"#"}\r\n{"id":2,"name":"\\"\\\\é,\\r\\n]"}\r\n{"id":3,"name":"c"}'],
  ["json", '[{"id":1,"name":"#"},\r\n{"id":2,"name":"\\"\\\\é,\\r\\n]"},{"id":3,"name":"c"}]'],
])("%s reads the same wherever a block ends", async (format, text) => {
  const start = text.indexOf("#");
  for (let shift = 0; shift < text.length - start; shift++) {
    const data = text.replace("#", "x".repeat(BLOCK_SIZE - start - shift));
    const { passed, warned } = await checked(data, schema, { format });
    expect([passed.slice(1), warned]).toEqual([[JSON.stringify([2, '"\\é,\r\n]']), '[3,"c"]'], []]);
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
