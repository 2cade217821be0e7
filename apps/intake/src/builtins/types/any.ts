import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { lengthOf } from "../../values/length.js";
import { plainOptions } from "../../values/plain-options.js";

fieldTypes.register("any", {
  description: "Whatever the cell holds, unchanged",
  options: plainOptions,
  create: (): FieldType => ({
    expected: "a value of any type",
    parse: (cell) => cell,
    isText: true,
    length: lengthOf,
  }),
});
