import { fieldTypes } from "../../contracts/field-type.js";
import { momentOptions, momentType } from "../../values/moment-type.js";

fieldTypes.register("date", {
  description: "A calendar day; format: a strptime pattern or any",
  options: momentOptions,
  create: ({ format }) => momentType("date", format),
});
