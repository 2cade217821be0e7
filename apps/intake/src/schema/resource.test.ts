import { join } from "node:path";
import { Readable } from "node:stream";
import { formatError, orThrow } from "@muster/result";
import { describe, expect, test } from "vitest";
import { brief } from "../../test/checking.js";
import { folderWith } from "../../test/scratch.js";
import { check } from "../check/check.js";
import { toReport } from "../check/report.js";
import { listResources, pickResource } from "./load.js";

const sku = { name: "sku", type: "string", constraints: { required: true } };
const schema = { fields: [sku, { name: "stock", type: "integer", missingValues: ["?"] }] };

/** Checks data against a file that holds `descriptor`. */
async function checkedBy(descriptor: object, data = "sku,stock\nA,1\n") {
  const file = join(folderWith({ "p.json": descriptor }), "p.json");
  const resource = orThrow((await listResources(file)).andThen((all) => pickResource(all, "-")));
  const bytes = Readable.from([Buffer.from(data)]);
  const report = toReport(orThrow(await check({ bytes }, orThrow(await resource.load()))));
  const said = report.warnings.map(({ message }) => message);
  return { rows: report.rows, found: brief(report.errors), said };
}

describe.each([
  ["flat", (settings: object) => settings, "dialect"],
  ["nested", (csv: object) => ({ csv }), "dialect.csv"],
])("a %s dialect", (_, wrap, place) => {
  const under = (settings: object, data?: string) =>
    checkedBy({ schema, dialect: wrap(settings) }, data);

  test("adds its nullSequence to every field's missing values", async () => {
    const report = await under({ nullSequence: "\\N" }, "sku,stock\n\\N,1\nA,\\N\nB,?\n");
    expect(report).toEqual({ rows: 3, found: ["constraint-error 2 sku"], said: [] });
  });

  test("gives its delimiter", async () => {
    expect((await under({ delimiter: "~" }, "sku~stock\nA~1")).found).toEqual([]);
  });

  test("says so when spaces that it keeps are dropped, or no header confirms a guess", async () => {
    expect((await under({ skipInitialSpace: false }, "sku, stock\nA, 1")).said).toEqual([
      '"dialect.skipInitialSpace" is not followed: the file has ", "',
    ]);
    expect((await under({ delimiter: "," }, "sku, stock\nA, 1")).said).toEqual([]);
    expect((await under({ delimiter: ";", header: false }, "A,1")).said).toHaveLength(1);
  });

  test("says so when the file has another delimiter", async () => {
    expect(await under({ delimiter: "~" }, "sku;stock\nA;1")).toEqual({
      rows: 1,
      found: [],
      said: ['"dialect.delimiter" is not followed: the file has ";"'],
    });
    expect((await under({ delimiter: ";" }, "sku;stock\nA;1")).said).toEqual([]);
  });

  test.each([
    ["A,1\nB,x\n", ["type-error 2 stock"]],
    ["A;x\nB;1\n", ["type-error 1 stock"]],
    ["A,1\nsku,stock\n", ["type-error 2 stock"]],
    ["A\nB,1,2\n", ["missing-cell 1 stock", "extra-cell 2"]],
    ['[["A",1],[null,2]]', ["constraint-error 2 sku"]],
    ['{"stock":1,"sku":"A"}\n{"sku":"B","stock":2}', []],
  ])("without a header has every row of %j checked", async (data, found) => {
    expect(await under({ header: false }, data)).toEqual({ rows: 2, found, said: [] });
  });

  test.each(
    Object.entries({
      ...{ header: "no", headerRows: [2], caseSensitiveHeader: true, commentRows: [3] },
      ...{ commentChar: "#", lineTerminator: ";", quoteChar: "'", doubleQuote: false },
      ...{ escapeChar: "\\", skipInitialSpace: true, nullSequence: 0, property: "rows" },
      ...{ itemType: "array", itemKeys: ["sku"], skipBlankRows: false, headerCase: true },
    }),
  )("warns that %s is not followed", async (key, value) => {
    expect((await under({ [key]: value })).said).toEqual([`"${place}.${key}" is not followed`]);
  });

  test("is silent where it spells out the usual, and not about a slip", async () => {
    const usual = { header: true, headerRows: [1], lineTerminator: "\n", escapeChar: null };
    expect((await under({ ...usual, csvddfVersion: 1.2, nullSequense: "" })).said).toEqual([
      `In "${place}", "nullSequense" is ignored: did you mean "nullSequence"?`,
    ]);
  });
});

test("a nested dialect that contradicts the flat one is not followed", async () => {
  const dialect = { header: true, csv: { header: false } };
  expect((await checkedBy({ schema, dialect })).said).toEqual([
    '"dialect.csv.header" is not followed',
  ]);
});

test("one column without a header takes no delimiter for text", async () => {
  const resource = { schema: { fields: [sku] }, dialect: { header: false } };
  expect((await checkedBy(resource, "A,B\n")).found).toEqual(["extra-cell 1"]);
});

test.each([
  [{ fields: 2, rows: 1, hash: "", format: "csv" }, []],
  [{ bytes: 0, hash: "ab" }, ['"bytes" is not checked', '"hash" is not checked']],
  [
    { fields: 3, stats: {} },
    [
      '"stats" is not checked',
      expect.stringMatching(/^"fields" is not checked: .* under "schema"/),
    ],
  ],
  [{ layout: {} }, [expect.stringMatching(/^"layout" is not/)]],
  [{ dialect: { headerJoin: "-", sheetName: "a" } }, []],
  [{ rows: 7 }, ['"rows" is not enforced: it is 7, and the file has 1']],
  [{ path: ["a.csv", "b.csv"] }, []],
  [
    { path: ["a.csv", "b.csv"], schema: { ...schema, primaryKey: "sku" } },
    ['Uniqueness across the files of "path" is not checked'],
  ],
  [{ encoding: "utf-8-sig" }, []],
  [{ encoding: "latin1" }, []],
  [{ encoding: "utf-7" }, ['"encoding" is not followed']],
  [{ encodng: "x" }, ['In the resource, "encodng" is ignored: did you mean "encoding"?']],
])("a resource with %j is valid, and says %j", async (more, said) => {
  expect(await checkedBy({ schema, ...more })).toEqual({ rows: 1, found: [], said });
});

test("an encoding that the bytes overrule is said not to be followed", async () => {
  expect((await checkedBy({ schema, encoding: "latin1" }, "sku,stock\né,1")).said).toEqual([
    '"encoding" is not followed: the file has "utf-8"',
  ]);
});

test("a rule on the package is said to be out of place", async () => {
  expect((await checkedBy({ resources: [{ schema }], dialect: {} })).said).toEqual([
    'In the package, "dialect" is ignored: it belongs on a resource',
  ]);
});

test("a slip that keeps another resource from being picked is heard of", async () => {
  const other = { name: "b", pth: "b.csv", shema: schema, encodng: "x" };
  expect((await checkedBy({ resources: [{ schema }, other] })).said).toEqual([
    'In another resource, "pth" is ignored: did you mean "path"?',
    'In another resource, "shema" is ignored: did you mean "schema"?',
  ]);
});

describe("picking a resource", () => {
  const folder = folderWith({
    "p.json": {
      resources: [
        { name: "top", path: "./stock.csv", schema },
        { name: "north", path: "north/stock.csv", schema },
        { name: "raw", path: "raw/stock.csv" },
        { name: "notes", path: "notes.csv", shema: schema },
        { name: "remote", url: "https://example.com/far.csv", schema },
        { name: "far-as-json", path: "far.json" },
      ],
    },
  });
  async function pick(path: string) {
    const picked = pickResource(orThrow(await listResources(join(folder, "p.json"))), path);
    if (picked.isErr()) return formatError(picked.error);
    return (await picked.value.load()).match(() => picked.value.name, formatError);
  }

  test.each([
    [join(folder, "stock.csv"), /^top$/],
    [join(folder, "north/../north/stock.csv"), /^north$/],
    ["/copy/north/stock.csv", /^north$/],
    ["far.tsv", /^remote$/],
    ["/copy/stock.csv", /could be any of "top", "north"/],
    [join(folder, "raw/stock.csv"), /"raw" in .* has no schema$/],
    ["notes.csv", /has no schema\. "shema" is ignored: did you mean "schema"\?/],
  ])("goes by the path (%#)", async (path, expected) => {
    expect(await pick(path)).toMatch(expected);
  });
});
