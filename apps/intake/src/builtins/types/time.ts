import { fieldTypes } from "../../contracts/field-type.js";
import { momentOptions, momentType } from "../../values/moment-type.js";

fieldTypes.register("time", {
  description: "A time of day; format: a strptime pattern or any",
  options: momentOptions,
  create: ({ format }) => momentType("time", format),
});
