import { fieldTypes } from "../../contracts/field-type.js";
import { momentOptions, momentType } from "../../values/moment-type.js";

fieldTypes.register("datetime", {
  description: "A day and a time; format: a strptime pattern or any",
  options: momentOptions,
  create: ({ format }) => momentType("datetime", format),
});
