import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { asJson } from "../../values/json.js";
import { lengthOf } from "../../values/length.js";
import { plainOptions } from "../../values/plain-options.js";

fieldTypes.register("array", {
  description: "A JSON array",
  options: plainOptions,
  create: (): FieldType => ({
    expected: "a JSON array",
    parse: (cell) => [asJson(cell)].find(Array.isArray),
    length: lengthOf,
  }),
});
