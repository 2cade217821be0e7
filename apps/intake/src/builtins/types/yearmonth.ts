import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { compareText } from "../../values/decimal.js";
import { plainOptions } from "../../values/plain-options.js";

fieldTypes.register("yearmonth", {
  description: "A month of a year",
  options: plainOptions,
  create: (): FieldType<string> => ({
    expected: "a year and month (YYYY-MM)",
    parse: (cell) =>
      typeof cell === "string" && /^\d{4}-(?:0[1-9]|1[0-2])$/.test(cell) ? cell : undefined,
    compare: compareText,
  }),
});
