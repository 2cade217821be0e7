import { expect, test } from "vitest";
import { checkedCells } from "../../test/checking.js";

test.each<[type: string, constraints: object, good: unknown[], bad: unknown[]]>([
  ["string", { required: true }, [" "], ["", null]],
  ["string", { required: false, unique: false }, ["", "a", "a"], []],
  ["integer", { minimum: 1, maximum: "3" }, ["1", "3", ""], ["0", "4"]],
  ["integer", { maximum: "9007199254740992" }, ["9007199254740992"], ["9007199254740993"]],
  ["number", { exclusiveMinimum: 0 }, ["1e-400", "INF"], ["0", "-0", "NaN"]],
  ["number", { exclusiveMaximum: 0.3 }, ["0.29999999999999999999"], ["0.30"]],
  ["date", { minimum: "2024-01-02" }, ["2024-01-02"], ["2023-12-31"]],
  ["time", { maximum: "12:00:00" }, ["12:00:00.000", "13:00:00+02:00"], ["12:00:00.0001"]],
  [
    "datetime",
    { minimum: "2024-01-01T00:00:00Z" },
    ["2023-12-31T23:00:00-01:00"],
    ["2024-01-01T00:30:00+01:00", "0001-01-01T00:00:00"],
  ],
  ["year", { minimum: 2000 }, ["2000"], ["1999"]],
  ["yearmonth", { maximum: "2024-02" }, ["2024-02"], ["2024-10"]],
  ["duration", { maximum: "P1M" }, ["P27D", "P1M", "-P1Y"], ["P30D", "P32D"]],
  ["string", { minLength: 2, maxLength: 2 }, ["ab", "😀😀"], ["😀", "abc"]],
  ["array", { maxLength: 1 }, ["[[1,2]]"], ["[1,2]"]],
  ["object", { minLength: 1 }, ['{"a":1}'], ["{}"]],
  ["string", { pattern: "a|b" }, ["a", "b"], ["ab", "a\n", "xb"]],
  ["string", { pattern: String.raw`^\p{Lu}\-\d\\$` }, ["É-1\\"], ["é-1\\"]],
  ["number", { enum: [1.5, "2"] }, ["1.50", 2], ["3"]],
  ["object", { enum: [{ a: 1, b: 2 }] }, ['{"b":2.0,"a":1}'], ['{"a":1}']],
  ["any", { enum: [1] }, [1], ["1"]],
])("%s with %j", async (type, constraints, good, bad) => {
  const { found } = await checkedCells({ type, constraints }, [...bad, ...good]);
  expect(found).toEqual(bad.map((_, index) => `constraint-error ${index + 1} x`));
});

test.each([
  ["integer", "1", "9007199254740993", "+01"],
  ["integer", "9007199254740993", "9007199254740992", "09007199254740993"],
  ["datetime", "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:00.0001Z", "2024-01-01T00:00:00.0Z"],
  ["duration", "P1D", "P1M", "PT24H"],
  ["array", "[1]", '["1"]', "[ 1 ]"],
])("unique compares %s values, not their spelling", async (type, first, other, same) => {
  const cells = [first, other, "", "", same];
  const { errors } = await checkedCells({ type, constraints: { unique: true } }, cells);
  expect(errors).toMatchObject([
    { code: "unique-error", row: 5, message: expect.stringMatching(/already in row 1$/) },
  ]);
});

test("lists every constraint that a value breaks, and none for a value of the wrong type", async () => {
  const field = { type: "integer", constraints: { minimum: 5, enum: [7] } };
  const { errors } = await checkedCells(field, ["1", "x"]);
  expect(errors.map(({ message }) => message)).toEqual([
    '"1" must be at least 5',
    '"1" must be one of 7',
    '"x" is not an integer',
  ]);
});

test("categories restrict a field as enum does", async () => {
  const field = { type: "integer", categories: [{ value: 0, label: "no" }, 1] };
  expect((await checkedCells(field, ["0", "1", "2"])).found).toEqual(["constraint-error 3 x"]);
});

test("enum says when a cell fails only for want of a type", async () => {
  const { errors } = await checkedCells({ constraints: { enum: [1, 2] } }, ["1", "3"]);
  expect(errors.map(({ message }) => message)).toEqual([
    '"1" must be one of 1, 2. It is text: to accept it, give the field a "type"',
    '"3" must be one of 1, 2',
  ]);
});
