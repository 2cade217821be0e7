import { fieldTypes } from "../../contracts/field-type.js";
import { numeralOptions, numeralType } from "../../values/numerals.js";

fieldTypes.register("number", {
  description: "A decimal of any length; decimalChar, groupChar, bareNumber",
  options: numeralOptions.refine(({ decimalChar = ".", groupChar }) => decimalChar !== groupChar, {
    path: ["groupChar"],
    error: 'Must differ from "decimalChar", which is "." unless it is set',
  }),
  create: (spelling) => numeralType("number", spelling),
});
