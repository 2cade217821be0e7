import { fieldTypes, type FieldType } from "../../contracts/field-type.js";
import { asJson, isObject } from "../../values/json.js";
import { lengthOf } from "../../values/length.js";
import { plainOptions } from "../../values/plain-options.js";

fieldTypes.register("object", {
  description: "A JSON object",
  options: plainOptions,
  create: (): FieldType => ({
    expected: "a JSON object",
    parse: (cell) => [asJson(cell)].find(isObject),
    length: lengthOf,
  }),
});
