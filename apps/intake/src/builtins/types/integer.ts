import { fieldTypes } from "../../contracts/field-type.js";
import { numeralOptions, numeralType } from "../../values/numerals.js";

fieldTypes.register("integer", {
  description: "A whole number of any size; groupChar, bareNumber",
  options: numeralOptions,
  create: (spelling) => numeralType("integer", spelling),
});
