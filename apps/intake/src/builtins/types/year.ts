import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { plainOptions } from "../../values/plain-options.js";

fieldTypes.register("year", {
  description: "A calendar year",
  options: plainOptions,
  create: (): FieldType<number> => ({
    expected: "a year (YYYY)",
    parse(cell) {
      if (typeof cell === "string") return /^-?\d{4}$/.test(cell) ? Number(cell) : undefined;
      return Number.isInteger(cell) && Math.abs(Number(cell)) <= 9999 ? Number(cell) : undefined;
    },
    compare: (a, b) => a - b,
  }),
});
